import { spawnSync } from "node:child_process";

/** Runs a program. The shell's `time` also counts the processor time of the program's children. */
export function timed(command, cwd, allowed = [0, 1]) {
  const script = 'TIMEFORMAT="%R %U %S"; { time "$@" 2>&4; } 4>&2 2>&3';
  const { output, status } = spawnSync("bash", ["-c", script, "bash", ...command], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C" },
    maxBuffer: Infinity,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const [, stdout, stderr, times] = output;
  if (!allowed.includes(status)) {
    throw new Error(`${command.join(" ")} failed:\n${stderr}${stdout}`);
  }
  const [wall, user, system] = times.split(" ").map(Number);
  return { wall, processor: user + system, stdout, stderr };
}

/** Prints the ratio for each clock that both measurements have, in seconds. */
export function show(what, ours, theirs) {
  const ratios = ["processor", "wall"]
    .filter((clock) => clock in ours)
    .map((clock) => {
      const [a, b] = [ours[clock], theirs[clock]];
      return `${clock} ${(a / b).toFixed(2)} (${a.toFixed(2)} s against ${b.toFixed(2)} s)`;
    });
  console.log(`${what}: ${ratios.join(", ")}`);
}
