import fs from "node:fs";
import path from "node:path";

/**
 * Replaces a file in one step, keeping its mode and owner. Not `write-file-atomic`, which takes
 * a short write on a full disk for a whole one and renames the stump into place.
 */
export function writeAtomically(file: string, text: string): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const draft = path.join(path.dirname(file), `.crosscut-${crypto.randomUUID()}.tmp`);
  try {
    fs.writeFileSync(draft, text, { flag: "wx", flush: true });
    if (old) {
      if (process.getuid?.() === 0) fs.chownSync(draft, old.uid, old.gid);
      fs.chmodSync(draft, old.mode);
    }
    fs.renameSync(draft, file);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
