// Matrices as lists of entries, and vectors by unknown.
import { gatherMatrix } from "../../stages/assembly/index.js";
import { range, type SparseMatrix } from "../../stages/numerics/index.js";

/** Entries at one place add up. */
export type Entries = (readonly [row: number, column: number, value: number])[];

export const entriesOf = ({ size, rowStart, columns, values }: SparseMatrix): Entries =>
  range(size).flatMap((row) =>
    range(rowStart[row + 1] - rowStart[row]).map(
      (n) => [row, columns[rowStart[row] + n], values[rowStart[row] + n]] as const,
    ),
  );

export const transpose = (matrix: Entries): Entries => matrix.map(([i, j, value]) => [j, i, value]);

export function multiply(matrix: Entries, x: ArrayLike<number>, rows: number = x.length): Float64Array {
  const product = new Float64Array(rows);
  for (const [i, j, value] of matrix) product[i] += value * x[j];
  return product;
}

export function dense(matrix: Entries, rows: number, columns: number = rows): number[][] {
  const table = range(rows).map(() => range(columns).map(() => 0));
  for (const [i, j, value] of matrix) table[i][j] += value;
  return table;
}

/** A residual's or a load's entry for each unknown: the sum over its slots. */
export function gathered(unknowns: ArrayLike<number>, bySlot: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(1 + Array.from(unknowns).reduce((a, b) => Math.max(a, b)));
  for (let slot = 0; slot < unknowns.length; slot++)
    if (unknowns[slot] >= 0) sums[unknowns[slot]] += bySlot[slot];
  return sums;
}

/** A field from its unknowns. */
export const spread = (unknowns: ArrayLike<number>, values: ArrayLike<number>): Float64Array =>
  Float64Array.from(unknowns, (unknown) => (unknown < 0 ? 0 : values[unknown]));

/** A multigrid level's matrix between its unknowns, prescribed ones too, as its kernels scale it. */
export function levelMatrix(machine, { operator, unknowns }): Entries {
  const matrix = gatherMatrix(machine, operator, unknowns, gathered(unknowns, unknowns).length);
  return entriesOf(matrix).map(([i, j, value]) => [i, j, operator.scale * value]);
}
