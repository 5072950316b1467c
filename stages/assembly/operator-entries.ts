import { nodeSlot } from "../hybrid-mesh/index.js";
import type { Machine, SparseMatrix } from "../numerics/index.js";
import { CENTRE, NEIGHBOURS, type Operator } from "./operator.js";

type Visitor = (rowSlot: number, columnSlot: number, value: number) => void;

function visitStencil(
  machine: Machine,
  { layout, first, stencil, remainders, scale }: Operator,
  visit: Visitor,
): void {
  const width = NEIGHBOURS - first;
  const [rounded, rest] = [stencil, remainders || stencil].map((address) =>
    machine.f32(address, width * layout.slots),
  );
  const entryAt = (index: number): number => (rounded[index] + (remainders ? rest[index] : 0)) / scale;
  for (const grid of layout.grids) {
    const [n0, n1, n2] = grid.cells;
    for (let k = 0; k <= n2; k++)
      for (let j = 0; j <= n1; j++) {
        const line = nodeSlot(grid, 0, j, k);
        for (let i = 0; i <= n0; i++) {
          let diagonal = entryAt(line * width + (CENTRE - first) * grid.pitch + i);
          for (let o = 0; o < NEIGHBOURS; o++) {
            const [a, b, c] = [i + (o % 3) - 1, j + (Math.floor(o / 3) % 3) - 1, k + Math.floor(o / 9) - 1];
            if (o === CENTRE || a < 0 || b < 0 || c < 0 || a > n0 || b > n1 || c > n2) continue;
            const other = nodeSlot(grid, 0, b, c);
            const value =
              o >= first
                ? entryAt(line * width + (o - first) * grid.pitch + i)
                : entryAt(other * width + (CENTRE - o) * grid.pitch + a);
            visit(line + i, other + a, value);
            diagonal -= value;
          }
          visit(line + i, line + i, diagonal);
        }
      }
  }
}

/** Visits every stored entry, zeros too; those of one pair of unknowns add up. The pattern is symmetric. */
export function visitEntries(
  machine: Machine,
  operator: Operator,

  visit: Visitor,
): void {
  visitStencil(machine, operator, visit);
  const { groups, sparse } = operator;
  const leaders = machine.i32(groups.leaders, groups.count);
  const start = machine.i32(sparse.start, sparse.rows + 1);
  const columns = machine.i32(sparse.columns, sparse.entries);
  const entries = machine.f64(sparse.values, sparse.entries);
  for (let row = 0; row < sparse.rows; row++)
    for (let e = start[row]; e < start[row + 1]; e++) visit(leaders[row], leaders[columns[e]], entries[e]);
}

/** The entries between slots with a row (≥ 0 in `rowOf`), merged into one matrix. */
export function gatherMatrix(
  machine: Machine,
  operator: Operator,

  rowOf: ArrayLike<number>,
  size: number,
): SparseMatrix {
  const visitKept = (visit: Visitor): void =>
    visitEntries(machine, operator, (a, b, value) => {
      if (rowOf[a] >= 0 && rowOf[b] >= 0) visit(rowOf[a], rowOf[b], value);
    });
  const next = new Int32Array(size + 1);
  visitKept((row) => next[row + 1]++);
  for (let row = 0; row < size; row++) next[row + 1] += next[row];
  const columns = new Int32Array(next[size]);
  const values = new Float64Array(next[size]);
  visitKept((row, column, value) => {
    columns[next[row]] = column;
    values[next[row]++] = value;
  });

  const rowStart = new Int32Array(size + 1);
  const places = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let row = 0, e = 0; row < size; rowStart[++row] = kept)
    for (; e < next[row]; e++) {
      const [column, value] = [columns[e], values[e]];
      if (places[column] >= rowStart[row]) values[places[column]] += value;
      else {
        columns[kept] = column;
        values[kept] = value;
        places[column] = kept++;
      }
    }
  return { size, rowStart, columns: columns.subarray(0, kept), values: values.subarray(0, kept) };
}

/** Numbers the unknowns that are not prescribed, in order of their first slot. Returns each slot's row, or −1. */
export function freeRows(
  unknowns: Readonly<Int32Array>,
  fixed: Readonly<Uint8Array>,
): { rowOf: Int32Array; unknownOf: number[] } {
  const ofSkin = new Int32Array(fixed.length).fill(-1);
  const unknownOf: number[] = [];
  const rowOf = unknowns.map((unknown) => {
    if (unknown >= fixed.length) return unknownOf.push(unknown) - 1;
    if (unknown < 0 || fixed[unknown]) return -1;
    if (ofSkin[unknown] < 0) ofSkin[unknown] = unknownOf.push(unknown) - 1;
    return ofSkin[unknown];
  });
  return { rowOf, unknownOf };
}
