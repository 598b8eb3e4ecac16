import readline from "node:readline";
import { pushTo } from "../../rules/syntax/collections";
import type { Outcome } from "../migration";
import { UsageError } from "../problems";
import { previewOf } from "./diff";
import { colorsFor, displayPath } from "./terminal";

const QUESTION = "Apply it? [y]es, [n]o, [a]ll the rest, [q]uit asking: ";
const ANSWERS = ["yes", "no", "all", "quit"] as const;

type Answer = (typeof ANSWERS)[number];

export function requireTerminal(): void {
  if (process.stdin.isTTY && process.stderr.isTTY) return;
  throw new UsageError(
    "--interactive needs a terminal to ask on.\nWithout one, --unsafe --dry-run shows the suggestions, and --unsafe applies them.",
  );
}

async function ask(terminal: readline.Interface, lines: AsyncIterator<string>): Promise<Answer> {
  for (;;) {
    terminal.prompt();
    const line = await lines.next();
    if (line.done) throw new UsageError("Stopped. Nothing was written.");
    const typed = line.value.trim().toLowerCase();
    const answer = ANSWERS.find((word) => typed !== "" && word.startsWith(typed));
    if (answer) return answer;
  }
}

/** Shows each suggestion and asks. Returns the keys of the accepted ones, by file. */
export async function chooseSuggestions(
  outcomes: ReadonlyMap<string, Outcome>,
): Promise<Map<string, string[]>> {
  const offers = [...outcomes.keys()]
    .sort()
    .flatMap((file) =>
      (outcomes.get(file)?.left ?? [])
        .toSorted((a, b) => a.line - b.line)
        .flatMap(({ offer, line, rule }) => (offer ? { ...offer, file, line, rule } : [])),
    );
  const accepted = new Map<string, string[]>();
  // Standard output may be a patch or JSON.
  const output = process.stderr;
  const { bold, dim, yellow } = colorsFor(output);
  const terminal = readline.createInterface({ input: process.stdin, output, prompt: QUESTION });
  const lines = terminal[Symbol.asyncIterator]();
  try {
    let answer: Answer | undefined;
    for (const [index, { file, line, rule, key, doubt, changes }] of offers.entries()) {
      if (answer !== "all") {
        const place = bold(`${displayPath(file)}:${String(line)}`);
        const count = `suggestion ${String(index + 1)} of ${String(offers.length)}`;
        output.write(`\n${place}  ${dim(`${rule}, ${count}`)}\n${previewOf(changes, output)}`);
        output.write(`${yellow("Check first:")} ${doubt}.\n`);
        answer = await ask(terminal, lines);
      }
      if (answer === "quit") break;
      if (answer !== "no") pushTo(accepted, file, key);
    }
  } finally {
    terminal.close();
  }
  return accepted;
}
