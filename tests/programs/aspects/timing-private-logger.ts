// The report uses private members, which a function in a decorator has to be able to reach.
let now = 0;
Date.now = () => (now += 200);
export class Job {
  #runs = 0;
  private log(text: string) { console.log(text); }
  run(): void {
    const start = Date.now();
    this.#runs++;
    const took = Date.now() - start;
    if (took >= 200) this.log(`slow ${took}`);
  }
  stop(): void {
    const start = Date.now();
    this.log("stop");
    console.log(this.#runs, Date.now() - start);
  }
}
const job = new Job();
job.run();
job.stop();
