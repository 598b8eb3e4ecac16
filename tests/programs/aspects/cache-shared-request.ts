// Overlapping calls share one request, and a call right after it makes a new one.
let calls = 0;
async function request(id: string) { await new Promise(setImmediate); return `${id} ${++calls}`; }
const pending = new Map<string, Promise<string>>();
export function load(id: string): Promise<string> {
  const running = pending.get(id);
  if (running) return running;
  const call = request(id).finally(() => pending.delete(id));
  pending.set(id, call);
  return call;
}
void Promise.all([load("a"), load("a"), load("b")]).then(async (all) => console.log(all, await load("a")));
