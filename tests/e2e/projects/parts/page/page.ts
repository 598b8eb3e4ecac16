import { exercise } from "./core/exercise";

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 100));

/** Clicks the page's button while the network is down. */
export async function tryPage(): Promise<Record<string, unknown>> {
  await pause();
  let requests = 0;
  globalThis.fetch = () => {
    requests += 1;
    return Promise.reject(new Error("Offline."));
  };
  const button = document.querySelector("button");
  button?.click();
  await pause();
  const trace = { ...(await exercise()), requests, disabled: button?.disabled };
  console.log(`TRACE ${JSON.stringify(trace)}`);
  return trace;
}
