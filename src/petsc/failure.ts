import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  invalidInput,
  machineFailure,
  NefemException,
  type NefemError,
} from "../../stages/numerics/index.js";
import { readNote } from "./job.js";

const MOST_LINES = 12;

export function errorOnRank(thrown: unknown, rank: number): NefemError {
  if (thrown instanceof NefemException) return thrown.error;
  const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return machineFailure(`rank ${rank} failed: ${process.env.NEFEM_DEBUG ? stack : message}`);
}

/** The lowest rank that left a file of this kind. */
function firstToLeave(folder: string, kind: "error" | "fault"): number | undefined {
  const ranks = readdirSync(folder).flatMap((name) =>
    name.startsWith(`${kind}-`) ? [Number(name.slice(kind.length + 1))] : [],
  );
  return ranks.sort((a, b) => a - b).at(0);
}

/** What a rank said before it gave up. A stage's error comes first, as its driver then reports only the child's end. */
export function reportedFailure(folder: string): NefemError | undefined {
  const [erred, faulted] = [firstToLeave(folder, "error"), firstToLeave(folder, "fault")];
  if (erred !== undefined) return readNote(folder, `error-${erred}`);
  if (faulted === undefined) return undefined;
  const text = readFileSync(join(folder, `fault-${faulted}`), "utf8");
  const { message, place } = JSON.parse(text) as Record<"message" | "place", string>;
  return place ? invalidInput(place, undefined, message) : machineFailure(message);
}

/** For a run that ended with no word from any rank: only the launcher knows why. */
export function launcherFailure(launcher: string, ending: string, said: string): NefemError {
  const lines = said.split("\n").filter((line) => /[^-=\s]/.test(line));
  const shown =
    lines.length > MOST_LINES ? lines.toSpliced(MOST_LINES / 2, lines.length - MOST_LINES, "…") : lines;
  const hint = /signal 9|Killed/.test(said)
    ? ["A rank that is killed has most often run out of memory."]
    : [];
  return machineFailure([`${launcher} ${ending} before the solve was done.`, ...shown, ...hint].join("\n"));
}
