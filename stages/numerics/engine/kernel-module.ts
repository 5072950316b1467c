import { KERNELS } from "./binary.generated.js";

export const PAGE_BYTES = 2 ** 16;
export const MOST_PAGES = 2 ** 16;

/** Evaluates coefficients at a batch of points in a memory; addresses and the row stride are in bytes. */
export type BatchCall = (input: number, output: number, count: number, stride: number) => void;

/** Does task number `task` of a job, with `scratch` as its thread's own memory. */
export type Kernel = (task: number, scratch: number, ...operands: number[]) => void;

/** One thread's instance of the kernels. */
export interface Kernels {
  readonly exports: Readonly<Record<string, Kernel>>;
  /** What the kernels call to evaluate the present job's coefficients. */
  evaluate?: BatchCall;
}

const MEMORY_IMPORT = "\x06memory\x02";
const [BOUNDED, BOUNDED_AND_SHARED] = ["\x01", "\x03"];

/** The kernels use no atomics, so one flag of the memory import is all that a shared memory changes. */
export function compileKernels(shared: boolean): WebAssembly.Module {
  const flag = shared ? BOUNDED_AND_SHARED : BOUNDED;
  const text = atob(KERNELS).replace(MEMORY_IMPORT + BOUNDED, MEMORY_IMPORT + flag);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new WebAssembly.Module(bytes);
}

export function instantiateKernels(module: WebAssembly.Module, memory: WebAssembly.Memory): Kernels {
  const evaluate: BatchCall = (input, output, count, stride) =>
    kernels.evaluate?.(input >>> 0, output >>> 0, count, stride);
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, host: { evaluate } });
  const kernels: Kernels = { exports: exports as Record<string, Kernel> };
  return kernels;
}
