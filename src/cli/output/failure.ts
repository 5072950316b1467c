import { NefemException, type NefemError } from "../../../stages/numerics/index.js";
import { printable, type Streams } from "./streams.js";

export const STATUS = { done: 0, failed: 1, badInput: 2 } as const;

const NOT_THE_INPUT: readonly NefemError["_tag"][] = ["NotConverged", "MachineFailure"];

function unexpected(thrown: unknown): string {
  const reason = thrown instanceof Error ? thrown.message : String(thrown);
  if (thrown instanceof RangeError && /alloc|memory/i.test(reason))
    return `The machine ran out of memory (${reason}). Use fewer divisions.`;
  const details = process.env.NEFEM_DEBUG && thrown instanceof Error ? thrown.stack : undefined;
  return `nefem failed through a fault of its own: ${reason}\n${details ?? "Set NEFEM_DEBUG=1 to see where, for a bug report."}`;
}

/** Prints why a command failed, and gives its exit status. */
export function reportFailure(thrown: unknown, { err }: Streams): number {
  if (!(thrown instanceof NefemException)) {
    err.write(printable(`error: ${unexpected(thrown)}\n`));
    return STATUS.failed;
  }
  const { _tag, place, message } = thrown.error;
  const lines = place === undefined ? message : `${place}\n${message}`;
  err.write(printable(`error: ${lines.replaceAll("\n", "\n  ")}\n`));
  return NOT_THE_INPUT.includes(_tag) ? STATUS.failed : STATUS.badInput;
}
