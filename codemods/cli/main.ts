#!/usr/bin/env node
import nodeModule from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "../../package.json";
import { CODEMODS, type Codemod, DEFAULT_CODEMODS } from "../../rules/codemod-names";
import { type SettingFlags, settingsFromFlags } from "../flags";
import { UsageError, messageOf } from "../problems";
import type { CheckOptions } from "./check";
import { requireEslint } from "./eslint-version";
import type { MigrateOptions } from "./migrate";

// From Node 22 on, ESLint and TypeScript then load from their compiled form.
(nodeModule as { enableCompileCache?: () => void }).enableCompileCache?.();

const EXAMPLES = `
Examples:
  crosscut check src                       report defects and patterns
  crosscut check --changed origin/main     only what this branch changes
  crosscut check --format sarif > out.sarif
  crosscut migrate --dry-run               show the migration as a diff
  crosscut migrate src --only rethrow,pairs
  crosscut migrate --interactive           also decide on each suggestion
  crosscut explain src/app.ts:12           why that line is reported, or is not
  crosscut init                            add the runtime and an ESLint config

Exit codes: 0 fine; 1 errors found, or a file could not be processed; 2 wrong usage, or a refusal.`;

function parseCodemods(list: string, earlier: Codemod[] = []): Codemod[] {
  const named = list.split(",").map((name) => {
    const codemod = CODEMODS.find((known) => known === name.trim());
    if (codemod) return codemod;
    throw new InvalidArgumentError(
      `There is no codemod "${name}". Choose from ${CODEMODS.join(", ")}.`,
    );
  });
  return [...new Set([...earlier, ...named])];
}

/** As in ESLint, -1 stands for no limit. */
function parseLimit(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  if (text === "-1") return Infinity;
  throw new InvalidArgumentError("It must be a whole number.");
}

function withSettings(command: Command): Command {
  return command
    .option("--strict", "also take what is only possible, or of low stakes")
    .option("--no-config", "skip the ESLint config, and run none of the project's code")
    .option("--runtime <from>", "the path or package that the runtime is imported from")
    .addOption(
      new Option("--decorators <mode>", "which decorators the project compiles").choices([
        "standard",
        "legacy",
        "false",
      ]),
    )
    .option("--using", "the project can run `using`")
    .option("--no-using", "it cannot");
}

// Each command is loaded when it runs, so that help and usage errors need not wait for the parser.
const program = new Command("crosscut")
  .description("Finds hand-rolled flags, pairs, guards and lost stacks, and migrates them.")
  .version(version)
  .showHelpAfterError()
  .addHelpText("afterAll", EXAMPLES)
  .hook("preAction", requireEslint)
  .exitOverride();

type CheckFlags = SettingFlags & Omit<CheckOptions, "settings"> & { fix?: true; fixDryRun?: true };

withSettings(program.command("check"))
  .description("run the recommended rules; no ESLint config is needed")
  .argument("[paths...]", "files, folders or globs (default: the working folder)")
  .option("--format <name>", "stylish, json, sarif, html, or any ESLint formatter", "stylish")
  .option("--quiet", "report errors only", false)
  .option("--max-warnings <count>", "exit with 1 if there are more warnings", parseLimit)
  .option(
    "--changed [ref]",
    "only files changed since the last commit, or since the branch left ref",
  )
  .addOption(new Option("--staged", "only staged files, as they are staged").conflicts("changed"))
  .option("--cache", "keep results, and use them while all that they rest on is unchanged")
  .addOption(new Option("--fix").hideHelp())
  .addOption(new Option("--fix-dry-run").hideHelp())
  .action(async (paths: string[], flags: CheckFlags) => {
    if (flags.fix ?? flags.fixDryRun) {
      throw new UsageError(
        "check only reports. To rewrite, run `crosscut migrate`; with --dry-run it shows the diff.",
      );
    }
    const { check } = await import("./check.js");
    process.exitCode = await check(paths, { ...flags, settings: settingsFromFlags(flags) });
  });

type MigrateFlags = SettingFlags &
  Omit<MigrateOptions, "codemods" | "settings"> & { only?: Codemod[] };

withSettings(program.command("migrate"))
  .description("rewrite what is safe to rewrite, and list the rest")
  .argument("[paths...]", "files, folders or globs (default: the working folder)")
  .option("--only <codemods>", `some of ${CODEMODS.join(",")}`, parseCodemods)
  .option("--dry-run", "print a diff and write nothing", false)
  .option("--unsafe", "also apply the suggestions")
  .addOption(new Option("--interactive", "show each suggestion, and ask").conflicts("unsafe"))
  .option("--force", "go on despite uncommitted changes", false)
  .option("--no-typecheck", "skip the compiler's check of the result")
  .addOption(
    new Option("--format <name>", "the form of the summary")
      .choices(["text", "json"])
      .default("text"),
  )
  .action(async (paths: string[], flags: MigrateFlags) => {
    const { migrate } = await import("./migrate.js");
    const settings = settingsFromFlags(flags);
    process.exitCode = await migrate(paths, {
      ...flags,
      settings,
      codemods: flags.only ?? DEFAULT_CODEMODS,
    });
  });

withSettings(program.command("explain"))
  .description("show the facts behind a report, or behind its absence, and grade its rewrite")
  .argument("<file:line>", "the line of a flag, a start, a guard or a catch")
  .action(async (place: string, flags: SettingFlags & { config: boolean }) => {
    const { explain } = await import("./explain.js");
    process.exitCode = await explain(place, { ...flags, settings: settingsFromFlags(flags) });
  });

program
  .command("init")
  .description("copy the runtime into the project, and set up ESLint")
  .option("--runtime <path>", "where the runtime goes")
  .option("--upgrade", "replace unedited copies of an older runtime; show the diff for edited ones")
  .action(async (flags: SettingFlags & { upgrade?: true }) => {
    const { init } = await import("./init.js");
    const { upgrade } = await import("./upgrade.js");
    process.exitCode = await (flags.upgrade ? upgrade : init)(settingsFromFlags(flags));
  });

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  process.stderr.write(`error: ${messageOf(error)}\n`);
  process.exitCode = error instanceof UsageError ? 2 : 1;
});
