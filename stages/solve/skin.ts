import { isStencil, type Matrix } from "../assembly/index.js";
import { KERNEL_CONSTANTS, type Address, type Machine } from "../numerics/index.js";

export const groupTasks = (count: number): number => Math.ceil(count / KERNEL_CONSTANTS.GROUPS_PER_TASK);

/** The groups with their sparse rows, which are empty unless the matrix is a stencil. */
export function loadSkin(machine: Machine, matrix: Matrix): Address {
  const { groups } = matrix;
  if (isStencil(matrix)) {
    const { start, columns, values } = matrix.sparse;
    return machine.record("Skin", { ...groups, rowStart: start, columns, values, rowSums: matrix.rowSums });
  }
  const none = machine.zeros(8 * (groups.count + 1));
  return machine.record("Skin", { ...groups, rowStart: none, columns: none, values: none, rowSums: none });
}

/** The scratch memory of kernels/stencil-product.ts: one word. */
export const STENCIL_SCRATCH = { scratch: 4 };
