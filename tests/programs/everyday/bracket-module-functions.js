// Wrapped functions must keep their names, their arguments and their order with the stop.
"use strict";
function showSpinner() { console.log("show"); }
function hideSpinner() { console.log("hide"); }

/** Opens a file. */
function open(name, mode) {
  showSpinner();
  try {
    return `${name}:${mode}:${arguments.length}`;
  } finally {
    hideSpinner();
  }
}

function save() {
  showSpinner(); // shown at once
  try {
    console.log(open("a", "w"));
  } catch (error) {
    console.log("failed", error);
  } finally {
    hideSpinner();
  }
}

function close() {
  showSpinner();
  try {
    console.log("close");
  } finally {
    hideSpinner();
  }
}

save();
close();
console.log(open.name, open.length);
module.exports = { showSpinner };
