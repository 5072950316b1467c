import { product } from "../arrays.js";

/** One row of a banded matrix: its entries from column `first` on. */
export interface BandRow {
  readonly first: number;
  readonly values: readonly number[];
}

/** Multiplies every line of a row-major array along one axis by a banded matrix. */
export function mapAlong(
  data: Readonly<Float64Array>,
  shape: readonly number[],
  axis: number,
  rows: readonly BandRow[],
): Float64Array {
  const outer = product(shape.slice(0, axis));
  const inner = product(shape.slice(axis + 1));
  const mapped = new Float64Array(outer * rows.length * inner);
  for (let o = 0; o < outer; o++)
    for (let row = 0; row < rows.length; row++) {
      const { first, values } = rows[row];
      const to = (o * rows.length + row) * inner;
      for (let r = 0; r < values.length; r++) {
        const from = (o * shape[axis] + first + r) * inner;
        for (let i = 0; i < inner; i++) mapped[to + i] += values[r] * data[from + i];
      }
    }
  return mapped;
}

/**
 * Solves with a square banded matrix along one axis. There is no pivoting, which is safe for
 * totally positive matrices (B-spline collocation) and definite ones.
 */
export function solveAlong(
  data: Readonly<Float64Array>,
  shape: readonly number[],
  axis: number,
  rows: readonly BandRow[],
): Float64Array {
  const size = rows.length;
  const outer = product(shape.slice(0, axis));
  const inner = product(shape.slice(axis + 1));
  const solved = Float64Array.from(data);
  const combine = (row: number, keep: number, other: number, factor: number): void => {
    for (let o = 0; o < outer; o++)
      for (let i = 0; i < inner; i++) {
        const at = (o * size + row) * inner + i;
        solved[at] = keep * solved[at] - factor * solved[(o * size + other) * inner + i];
      }
  };
  const upper: number[][] = [];
  rows.forEach(({ first, values }, row) => {
    const reduced = [...values];
    for (let column = first; column < row; column++) {
      const factor = reduced[column - first] / upper[column][0];
      upper[column].forEach((entry, k) => (reduced[column - first + k] -= factor * entry));
      combine(row, 1, column, factor);
    }
    upper.push(reduced.slice(row - first));
  });
  for (let row = size - 1; row >= 0; row--) {
    for (let k = 1; k < upper[row].length; k++) combine(row, 1, row + k, upper[row][k]);
    combine(row, 1 / upper[row][0], row, 0);
  }
  return solved;
}

/** The transpose of a square banded matrix whose rows move steadily to the right. */
export function transposedBand(rows: readonly BandRow[]): BandRow[] {
  const columns: { first: number; values: number[] }[] = [];
  rows.forEach(({ first, values }, row) =>
    values.forEach((value, r) => (columns[first + r] ??= { first: row, values: [] }).values.push(value)),
  );
  return columns;
}
