// The compiler must still see that a variable is assigned, and that the function always returns.
class Quote {
  busy = false;
  async price(id: number): Promise<number> {
    let total: number;
    this.busy = true;
    const rate = await lookUp(id);
    if (rate === undefined) throw new Error("no rate");
    total = rate * 2;
    this.busy = false;
    return total + rate;
  }
}
async function lookUp(id: number) { return id > 0 ? id : undefined; }
void new Quote().price(2).then(console.log);
