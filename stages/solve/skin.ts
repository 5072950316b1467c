import type { StencilMatrix } from "../assembly/index.js";
import { KERNEL_CONSTANTS, type Address, type Machine } from "../numerics/index.js";

export const groupTasks = (count: number): number => Math.ceil(count / KERNEL_CONSTANTS.GROUPS_PER_TASK);

/** The groups with their sparse rows. */
export const loadSkin = (machine: Machine, { groups, sparse, rowSums }: StencilMatrix): Address =>
  machine.record("Skin", {
    ...groups,
    rowStart: sparse.start,
    columns: sparse.columns,
    values: sparse.values,
    rowSums,
  });

/** The scratch memory of kernels/stencil-product.ts: one word. */
export const STENCIL_SCRATCH = { scratch: 4 };
