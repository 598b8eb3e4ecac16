// The descriptor is closed after the read, and the result still comes out.
import fs from "node:fs";
function head(file: string, size: number): string {
  const fd = fs.openSync(file, "r");
  const buffer = Buffer.alloc(size);
  const read = fs.readSync(fd, buffer, 0, size, 0);
  fs.closeSync(fd);
  return buffer.toString("utf8", 0, read);
}
console.log(head("package.json", 7));
