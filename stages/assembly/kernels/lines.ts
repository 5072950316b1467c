// Lines of nodes, numbered j + (n₁ + 1)·k within their grid.

import { Grid } from "../../hybrid-mesh/kernels/records";

export function lineSlot(grid: Grid, line: i32): i32 {
  return grid.offset + line * grid.pitch;
}

/** The first slot of the line at (dj, dk) = (n mod 3 − 1, n div 3 − 1) from line (j, k), or −1 outside the grid. */
/* @inline */
export function neighbourLine(grid: Grid, j: i32, k: i32, n: i32): i32 {
  const otherJ = j + (n % 3) - 1,
    otherK = k + n / 3 - 1;
  return <u32>otherJ > <u32>grid.n1 || <u32>otherK > <u32>grid.n2
    ? -1
    : lineSlot(grid, otherJ + (grid.n1 + 1) * otherK);
}

/** The n of a line itself. */
export const OWN_LINE = 4;
