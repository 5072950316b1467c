import { spawn } from "node:child_process";
import { once } from "node:events";
import { SIGNALS } from "../machine/leftovers.js";

/** The standard streams, and the descriptors that a shell opened for arguments such as `<(program)`. */
function inherited(args: readonly string[]): (number | "ignore")[] {
  const named = args
    .flatMap((arg) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(arg)?.[1] ?? [])
    .map(Number);
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) =>
    fd <= 2 || named.includes(fd) ? fd : "ignore",
  );
}

/** Runs the command again with more flags for Node, and ends as that process does. */
export async function restartWith(flags: readonly string[]): Promise<number> {
  const args = process.argv.slice(1);
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...args], { stdio: inherited(args) });
  const pass = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, pass);
  const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
  for (const name of SIGNALS) process.off(name, pass);
  if (signal) process.kill(process.pid, signal);
  return status ?? 1;
}
