// The wrapped function is used where exactly its old type is needed.
let cleaned = false;
async function cleanUp(signal?: string): Promise<void> {
  if (cleaned) return;
  cleaned = true;
  console.log("clean", signal);
}
const hooks: Record<string, typeof cleanUp> = { exit: cleanUp, other: async () => {} };
const pending: Promise<void>[] = [cleanUp("a"), hooks.exit()];
const signal: Parameters<typeof cleanUp>[0] = undefined;
void Promise.all(pending).then(() => console.log(signal));
