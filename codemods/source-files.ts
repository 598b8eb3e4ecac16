import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import { nestingOf } from "../rules/syntax/nesting";
import { FileProblem } from "./problems";

export const MAX_BYTES = 2 * 1024 * 1024;
export const MAX_NESTING = 400;
export const BOM = "\uFEFF";

export interface SourceText {
  /** Without a byte-order mark. */
  text: string;
  bom: "" | typeof BOM;
  /** Set when the file is not UTF-8. It can then be read, but not written back. */
  foreignEncoding: string | undefined;
}

export const SOURCE_ENDING = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/i;

export function isSourceFile(file: string): boolean {
  return SOURCE_ENDING.test(file) && !/\.d(\.\w+)?\.[cm]?ts$|[.-]min\.[cm]?js$/i.test(file);
}

function decode(bytes: Buffer): Omit<SourceText, "bom"> {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe && bytes[2] === 0 && bytes[3] === 0) {
    throw new FileProblem("is saved as UTF-32: save it as UTF-8");
  }
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  if (isLittleEndian || isBigEndian) {
    const text = new TextDecoder(isLittleEndian ? "utf-16le" : "utf-16be").decode(bytes);
    if (text.startsWith("\0")) throw new FileProblem("is not UTF-8 or UTF-16 text");
    return { text, foreignEncoding: "UTF-16" };
  }
  return isUtf8(bytes)
    ? { text: bytes.toString("utf8"), foreignEncoding: undefined }
    : { text: bytes.toString("latin1"), foreignEncoding: "a legacy code page" };
}

export function readSource(file: string, bytes: Buffer = fs.readFileSync(file)): SourceText {
  const { text, foreignEncoding } = decode(bytes);
  const bom = text.startsWith(BOM) ? BOM : "";
  return { text: text.slice(bom.length), bom, foreignEncoding };
}

/** Refuses a text that would hold up the run. */
export function requireWorkable<Source extends { text: string }>(source: Source): Source {
  if (Buffer.byteLength(source.text) > MAX_BYTES) {
    throw new FileProblem(`skipped: larger than ${String(MAX_BYTES / 1024 / 1024)} MiB`);
  }
  // A parser recurses, and can take very long to run out of stack.
  if (nestingOf(source.text).brackets > MAX_NESTING) {
    throw new FileProblem(`skipped: nested more than ${String(MAX_NESTING)} brackets deep`);
  }
  return source;
}

export function encodingProblem(encoding: string): FileProblem {
  return new FileProblem(
    `left untouched: it is saved in ${encoding}. Save it as UTF-8 to migrate it.`,
  );
}
