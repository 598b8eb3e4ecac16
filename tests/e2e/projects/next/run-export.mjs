// Opens the exported site in a simulated browser, which gets its files from the disk.
import { Browser } from "happy-dom";

const browser = new Browser({
  console,
  settings: {
    enableJavaScriptEvaluation: true,
    suppressInsecureJavaScriptEnvironmentWarning: true,
    fetch: { virtualServers: [{ url: "http://localhost", directory: "./out" }] },
  },
});
try {
  const page = browser.newPage();
  await page.goto("http://localhost/");
  await page.waitUntilComplete();
  await new Promise((resolve) => setTimeout(resolve, 2000));
} finally {
  await browser.close();
}
