import { isStencil, type Matrix } from "../assembly/index.js";
import { rowOperands, type Machine } from "../numerics/index.js";

/** As in kernels/groups.ts. */
const GROUPS_PER_TASK = 512;

export const groupTasks = (count: number): number => Math.ceil(count / GROUPS_PER_TASK);

/** Writes the record that kernels/groups.ts calls `Skin`, and returns its address. */
export function loadSkin(machine: Machine, matrix: Matrix): number {
  const { count, start, slots, leaders, fixed } = matrix.groups;
  const none = isStencil(matrix) ? 0 : machine.zeros(8 * (count + 1));
  const rows = isStencil(matrix) ? [...rowOperands(matrix.sparse), matrix.rowSums] : [none, none, none, none];
  return machine.table([count, start, slots, leaders, fixed, ...rows]);
}

/** The scratch memory of kernels/stencil-product.ts: one word. */
export const STENCIL_SCRATCH = { scratch: 4 };
