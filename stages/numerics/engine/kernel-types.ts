// The kernels as TypeScript sees them. All of it comes from their sources, through scripts/kernel-interface.mjs.

import type { Address } from "./address.js";
import { KERNEL_RECORDS, type KERNEL_OPERANDS } from "./binary.generated.js";

export { KERNEL_CONSTANTS } from "./binary.generated.js";

export type KernelName = keyof typeof KERNEL_OPERANDS;
/** A kernel's parameters after its task and its scratch memory. */
export type Operands<K extends KernelName> = Parameters<(typeof KERNEL_OPERANDS)[K]>[0];
/** The kernels whose tasks each leave some numbers at `results`. */
export type CollectingKernel = {
  [K in KernelName]: Operands<K> extends { readonly results: Address } ? K : never;
}[KernelName];

type Records = typeof KERNEL_RECORDS;
export type RecordName = keyof Records;
export type Fields<R extends RecordName> = Parameters<Records[R]["write"]>[2];
/** The records of doubles alone, in which kernels report. */
export type ReportName = { [R in RecordName]: "read" extends keyof Records[R] ? R : never }[RecordName];

export const recordBytes = (name: RecordName): number => KERNEL_RECORDS[name].bytes;

/** How many numbers a report is: the width to collect it by. */
export const recordWidth = (name: ReportName): number => recordBytes(name) / 8;

/** The reports that stand one after another in `numbers`. */
export function readRecords<R extends ReportName>(name: R, numbers: Readonly<Float64Array>): Fields<R>[] {
  const { bytes, read } = KERNEL_RECORDS[name];
  const view = new DataView(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  return Array.from({ length: numbers.byteLength / bytes }, (_, n) => read(view, n * bytes));
}
