import { systemFile } from "./system-file.js";

/** Makes V8 check each access to WebAssembly's memory, in place of reserving 10 GiB of addresses round it. */
const CHECKED_BOUNDS = "--disable-wasm-trap-handler";
/** That reservation, and as much again for the heap and the threads. */
const AMPLE_BYTES = 20 * 2 ** 30;

/** The addresses that the process may still reserve under `ulimit -v`, in bytes. */
export function addressRoom(): number {
  const limit = /^Max address space +(\d+)/m.exec(systemFile("/proc/self/limits"));
  if (!limit) return Infinity;
  const used = /^VmSize:\s*(\d+) kB/m.exec(systemFile("/proc/self/status"));
  return Number(limit[1]) - 1024 * Number(used?.[1] ?? 0);
}

export const isRationed = (): boolean => addressRoom() < AMPLE_BYTES;

/** Whether this process runs with the flag. Node 20.15 was the first to have it. */
export const checksBounds = (): boolean =>
  process.execArgv.includes(CHECKED_BOUNDS) || (process.env.NODE_OPTIONS ?? "").includes(CHECKED_BOUNDS);

/** The flags that a Node process needs, to solve under this one's limit. */
export const flagsForLimit = (): string[] =>
  (checksBounds() || isRationed()) && process.allowedNodeEnvironmentFlags.has(CHECKED_BOUNDS)
    ? [CHECKED_BOUNDS]
    : [];
