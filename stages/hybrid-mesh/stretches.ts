import { range, type Address, type Machine } from "../numerics/index.js";
import type { Grid, Layout } from "./mesh.js";

/** Records that kernels take a task, or a few, at a time. */
export interface RecordList {
  readonly address: Address;
  readonly count: number;
}

/** A stretch of one grid, from `start` up to `stop`, counted in layers or in lines. */
export interface Stretch {
  readonly grid: number;
  readonly start: number;
  readonly stop: number;
}

/** Cuts each grid's `count` items into stretches of `length`. */
export const cutGrids = (
  { grids }: Layout,
  count: (grid: Grid) => number,
  length: (grid: Grid) => number,
): Stretch[] =>
  grids.flatMap((grid, g) => {
    const [total, step] = [count(grid), Math.ceil(length(grid))];
    return range(Math.ceil(total / step)).map((n) => ({
      grid: g,
      start: n * step,
      stop: Math.min(total, (n + 1) * step),
    }));
  });

const CELLS_PER_TASK = 4096;

/** Stretches of whole layers of cells. */
export const cutLayers = (layout: Layout): Stretch[] =>
  cutGrids(
    layout,
    ({ cells }) => cells[2],
    ({ cells }) => CELLS_PER_TASK / (cells[0] * cells[1]),
  );

export const loadStretches = (
  machine: Machine,
  gridAt: (grid: number) => Address,
  stretches: readonly Stretch[],
): RecordList => ({
  address: machine.records(
    "Stretch",
    stretches.map(({ grid, start, stop }) => ({ grid: gridAt(grid), start, stop })),
  ),
  count: stretches.length,
});
