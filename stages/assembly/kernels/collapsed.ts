import { record, Stretch } from "../../hybrid-mesh/kernels/records";
import { get, set } from "../../numerics/kernels/simd";
import { lineSlot, neighbourLine } from "./lines";
import { CENTRE, NEIGHBOURS, stencilRow } from "./stencil";

export function unlinkCollapsed(
  task: i32,
  _scratch: usize,
  lines: usize,
  stencil: usize,
  remainders: usize,
  first: i32,
  groupOf: usize,
): void {
  const stretch = record<Stretch>(lines, task);
  const grid = stretch.grid;
  for (let line = stretch.start; line < stretch.stop; line++) {
    const slot = lineSlot(grid, line),
      j = line % (grid.n1 + 1),
      k = line / (grid.n1 + 1);
    const onSide = j % grid.n1 == 0 || k % grid.n2 == 0;
    for (let o = first; o < NEIGHBOURS; o++) {
      const other = neighbourLine(grid, j, k, o / 3);
      if (other < 0 || o == CENTRE) continue;
      for (let i = 0; i <= grid.n0; i += onSide ? 1 : grid.n0) {
        const group = get<i32>(groupOf, slot + i);
        if (group < 0 || group != get<i32>(groupOf, other + i + (o % 3) - 1)) continue;
        set<f32>(stencilRow(stencil, first, grid, slot, o), i, 0);
        if (remainders) set<f32>(stencilRow(remainders, first, grid, slot, o), i, 0);
      }
    }
  }
}
