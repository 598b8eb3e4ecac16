// The project's own decorator must still see skipped calls.
function logged(...given: any[]): any {
  const wrap = (method: Function) => function (this: unknown, ...args: unknown[]) {
    console.log("call", args);
    return method.apply(this, args);
  };
  return given[2] ? { ...given[2], value: wrap(given[2].value) } : wrap(given[0]);
}
class Doc {
  private saving = false;
  @logged save(depth: number): void {
    if (this.saving) return;
    this.saving = true;
    try {
      this.save(depth + 1);
    } finally {
      this.saving = false;
    }
  }
}
new Doc().save(0);
