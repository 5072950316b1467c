// How each fine grid relates to its coarse one; see transfer.ts.

import { record } from "../../hybrid-mesh/kernels/records";
import { get } from "../../numerics/kernels/simd";

/** Each fine node has a share of coarse node `parents[i] + 1`, and the rest of `parents[i]`. */
@unmanaged
export class Axis {
  parents: usize;
  shares: usize;
  kept: usize;
}

@unmanaged
export class Links {
  fineGrids: usize;
  coarseGrids: usize;
  axes: usize;
}

export function axisOf(links: Links, grid: i32, axis: i32): Axis {
  return record<Axis>(links.axes, 3 * grid + axis);
}

/** The weight of a coarse node in a fine one. */
/* @inline */
export function weightOf(axis: Axis, fine: i32, coarse: i32): f32 {
  const beyond = coarse - get<i32>(axis.parents, fine),
    share = get<f32>(axis.shares, fine);
  return beyond == 0 ? 1 - share : beyond == 1 ? share : 0;
}

/** The fine nodes that a coarse one reaches run from here to `lastChild`. */
export function firstChild(axis: Axis, coarse: i32): i32 {
  return coarse == 0 ? 0 : get<i32>(axis.kept, coarse - 1) + 1;
}

export function lastChild(axis: Axis, coarse: i32, cells: i32): i32 {
  if (coarse == cells) return get<i32>(axis.kept, cells);
  // Only across a flattened layer does the next coarse node's own fine node have a weight.
  const next = get<i32>(axis.kept, coarse + 1);
  return weightOf(axis, next, coarse) == 0 ? next - 1 : next;
}
