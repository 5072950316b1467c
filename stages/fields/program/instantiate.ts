import { OPERATIONS } from "../graph/operations.js";

/** Addresses and stride are in bytes, and the count is even. */
export type ProgramRun = (input: number, output: number, count: number, stride: number) => void;

/** A solver's programs take turns many times a second, and compiling one again would lose its optimised code. */
const recent = new WeakMap<WebAssembly.Memory, Map<string, ProgramRun>>();
const MOST_RECENT = 32;

/** Binds a program's binary to the memory that holds its rows. */
export function instantiateProgram(binary: Uint8Array, memory: WebAssembly.Memory): ProgramRun {
  const bytes = binary.slice();
  const programs = recent.get(memory) ?? new Map<string, ProgramRun>();
  const key = bytes.join();
  const imports = { env: { memory }, scalar: OPERATIONS };
  const run =
    programs.get(key) ??
    (new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports.run as ProgramRun);
  programs.delete(key);
  programs.set(key, run);
  if (programs.size > MOST_RECENT) programs.delete([...programs.keys()][0]);
  recent.set(memory, programs);
  return run;
}
