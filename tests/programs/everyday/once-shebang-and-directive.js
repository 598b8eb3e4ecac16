#!/usr/bin/env node
// The new `require` must come after the shebang and the directive.
'use strict'
let closed = false
process.on('exit', shutDown)
function shutDown (code) {
  if (closed) return
  closed = true
  console.log('bye', code)
}
let greeted = false
function greet () {
  if (greeted) return
  greeted = true
  console.log('hello', this)
}
[1, 2].forEach(() => greet())
module.exports = { shutDown }
