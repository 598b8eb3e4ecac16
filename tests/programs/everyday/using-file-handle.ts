// A file handle is closed by `await using` before the caller goes on.
import { open, type FileHandle } from "node:fs/promises";
let last: FileHandle | undefined;
async function size(file: string) {
  let handle: FileHandle | undefined;
  try {
    handle = await open(file);
    last = handle;
    return (await handle.stat()).size > 0;
  } finally {
    await handle?.close();
  }
}
void size("package.json").then((has) => console.log(has, last?.fd)).then(() => size("none")).catch((error) => console.log(error.code));
