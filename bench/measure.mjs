import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const GNU_TIME = "/usr/bin/time";

/** Runs a whole process. Peak memory is that of its largest process, and is known only where GNU time is installed. */
export function measure(command, folder, env = {}) {
  const report = join(folder, "peak");
  const timed = process.platform === "linux" && existsSync(GNU_TIME);
  const [program, ...args] = timed ? [GNU_TIME, "-f", "%M", "-o", report, ...command] : command;
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) return { failure: error?.message ?? stderr.trim() };
  return { wall, stdout, mebibytes: timed ? Number(readFileSync(report, "utf8")) / 1024 : NaN };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
