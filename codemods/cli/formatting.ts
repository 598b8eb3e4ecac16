import fs from "node:fs";
import { NEXT_LINE_DIRECTIVE, SAME_LINE_DIRECTIVE } from "../../rules/knowledge/setup-files";
import type { RuntimeFile } from "../../rules/project/runtime-location";
import { messageOf } from "../problems";
import { runtimeText } from "../runtime-files";
import { type Formatter, formattersFor } from "./formatters";
import type { Change } from "./report";
import { displayPath, warn } from "./terminal";

/** The code that comments such as `@ts-expect-error` govern. Wrapping it would move it out of reach. */
function governedLines(text: string): string {
  return text
    .split("\n")
    .filter(
      (line, index, lines) =>
        SAME_LINE_DIRECTIVE.test(line) || NEXT_LINE_DIRECTIVE.test(lines[index - 1] ?? ""),
    )
    .map((line) => line.replace(/\W/g, ""))
    .join("\n");
}

/** Lays out what the command writes as the project's own Prettier or Biome would. */
export class Formatting {
  private readonly warned = new Set<string>();
  private readonly runtimes = new Map<string, RuntimeFile>();

  async newFile(file: string, text: string): Promise<string> {
    let result = text;
    for (const formatter of formattersFor(file).filter(({ tidies }) => !tidies)) {
      result = (await this.run(formatter, file, result)) ?? result;
    }
    return result;
  }

  async runtime(runtime: RuntimeFile): Promise<RuntimeFile> {
    const { path: file } = runtime;
    const known = this.runtimes.get(file) ?? {
      ...runtime,
      text: await this.newFile(file, runtimeText(runtime)),
    };
    this.runtimes.set(file, known);
    return known;
  }

  /** The changes, with each file formatted if it was before, and each new runtime too. */
  async changes(planned: Change[]): Promise<Change[]> {
    const changes: Change[] = [];
    for (const { target, outcome } of planned) {
      const applied = [];
      for (const site of outcome.applied) {
        const fresh = site.runtime && !fs.existsSync(site.runtime.path) ? site.runtime : undefined;
        applied.push(fresh ? { ...site, runtime: await this.runtime(fresh) } : site);
      }
      const text = await this.changedFile(target.file, target.text, outcome.text);
      changes.push({ target, outcome: { ...outcome, applied, text } });
    }
    return changes;
  }

  private async changedFile(file: string, before: string, after: string): Promise<string> {
    if (after === before) return after;
    const passed = new Set<string>();
    let result = after;
    for (const formatter of formattersFor(file)) {
      // Formatting a file that did not pass would bury the migration in other changes.
      if (passed.has(formatter.name) || (await this.run(formatter, file, before)) !== before) {
        continue;
      }
      passed.add(formatter.name);
      result = (await this.run(formatter, file, result)) ?? result;
    }
    if (governedLines(result) === governedLines(after)) return result;
    warn(`${displayPath(file)} was not formatted: that would part a directive from its code.`);
    return after;
  }

  private async run(formatter: Formatter, file: string, text: string): Promise<string | undefined> {
    try {
      return await formatter.format(text);
    } catch (error) {
      if (!this.warned.has(formatter.name)) {
        const cause = messageOf(error).split("\n")[0] ?? "";
        warn(`${formatter.name} could not format ${displayPath(file)}: ${cause}`);
      }
      this.warned.add(formatter.name);
      return undefined;
    }
  }
}
