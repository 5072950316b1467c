// Where a stencil's entries stand; see stencil/matrix.ts.

import { Grid } from "../../hybrid-mesh/kernels/records";
import { at } from "../../numerics/kernels/simd";

export const CENTRE = 13;
export const NEIGHBOURS = 27;

/** The stored row of the line of nodes that starts at slot `line`. */
/* @inline */
export function stencilRow(stencil: usize, first: i32, grid: Grid, line: i32, neighbour: i32): usize {
  return at<f32>(stencil, line * (NEIGHBOURS - first) + (neighbour - first) * grid.pitch);
}

/** A line's entries towards any neighbour, on the line at slot `other`; a symmetric stencil keeps half of them there. */
/* @inline */
export function entriesTowards(
  stencil: usize,
  first: i32,
  grid: Grid,
  line: i32,
  other: i32,
  neighbour: i32,
  di: i32,
): usize {
  return neighbour >= first
    ? stencilRow(stencil, first, grid, line, neighbour)
    : at<f32>(stencilRow(stencil, first, grid, other, NEIGHBOURS - 1 - neighbour), di);
}
