import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const drafts = new Set<string>();

function removeAll(): void {
  for (const draft of drafts) removeDraft(draft);
}

function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  // Listening has switched off the signal's own effect. A program with a listener decides for itself.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function listen(action: "on" | "off"): void {
  process[action]("exit", removeAll);
  for (const signal of SIGNALS) process[action](signal, onSignal);
}

/** A name for a temporary file beside a target. The file goes when the process ends or is interrupted. */
export function draftBeside(target: string): string {
  const draft = join(dirname(target), `.nefem-${randomBytes(6).toString("hex")}.tmp`);
  if (drafts.size === 0) listen("on");
  drafts.add(draft);
  return draft;
}

export function removeDraft(draft: string): void {
  if (drafts.delete(draft) && drafts.size === 0) listen("off");
  rmSync(draft, { force: true });
}
