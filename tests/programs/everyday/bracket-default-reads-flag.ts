// A default value reads the depth before the start, and under a decorator would read it after.
class Log {
  depth = 0;
  section(title: string, level = this.depth) {
    this.depth++;
    try {
      console.log(level, title);
    } finally {
      this.depth--;
    }
  }
  list(title: string) {
    this.depth++;
    try {
      this.section(title);
    } finally {
      this.depth--;
    }
  }
  table(title: string) {
    this.depth++;
    try {
      this.list(title);
    } finally {
      this.depth--;
    }
  }
}
new Log().table("t");
