// The bracket calls `super`, which means nothing in a function outside the class.
class View {
  beginUpdate() { console.log("begin"); }
  endUpdate() { console.log("end"); }
}
class List extends View {
  add() {
    super.beginUpdate();
    try {
      console.log("add");
    } finally {
      super.endUpdate();
    }
  }
  drop() {
    super.beginUpdate();
    try {
      console.log("drop");
    } finally {
      super.endUpdate();
    }
  }
  sort() {
    super.beginUpdate();
    try {
      console.log("sort");
    } finally {
      super.endUpdate();
    }
  }
}
new List().add();
