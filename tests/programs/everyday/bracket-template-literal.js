// Lifting the body out of its `try` must leave the text of a template as it is.
let rendering = false
const header = () => {
  rendering = true
  try {
    return `<h1>
      ${rendering}
    </h1>`
  } finally {
    rendering = false
  }
}
const footer = () => {
  rendering = true
  try {
    [1, 2].forEach((n) => console.log(n))
  } finally {
    rendering = false
  }
}
const body = () => {
  rendering = true
  try {
    console.log("a\
      b")
  } finally {
    rendering = false
  }
}
;[header, footer, body].forEach((part) => console.log(part()))
module.exports = { header }
