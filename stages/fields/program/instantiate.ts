import { OPERATIONS } from "../graph/operations.js";

/** Addresses and stride are in bytes, and the count is even. */
export type ProgramRun = (input: number, output: number, count: number, stride: number) => void;

/** Binds a program's binary to the memory that holds its rows. */
export function instantiateProgram(binary: Uint8Array, memory: WebAssembly.Memory): ProgramRun {
  const module = new WebAssembly.Module(Uint8Array.from(binary));
  return new WebAssembly.Instance(module, { env: { memory }, scalar: OPERATIONS }).exports.run as ProgramRun;
}
