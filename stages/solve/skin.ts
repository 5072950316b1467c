import type { StencilMatrix } from "../assembly/index.js";
import { rowOperands, type Machine } from "../numerics/index.js";

/** As in kernels/groups.ts. */
const GROUPS_PER_TASK = 512;

export const groupTasks = (count: number): number => Math.ceil(count / GROUPS_PER_TASK);

/** Writes the record that kernels/groups.ts calls `Skin`, and returns its address. */
export const loadSkin = (machine: Machine, { groups, sparse, rowSums }: StencilMatrix): number =>
  machine.table([
    groups.count,
    groups.start,
    groups.slots,
    groups.leaders,
    groups.fixed,
    ...rowOperands(sparse),
    rowSums,
  ]);

/** The scratch memory of kernels/stencil-product.ts: one word. */
export const STENCIL_SCRATCH = { scratch: 4 };
