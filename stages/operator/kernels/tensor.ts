// Sum factorisation: a tensor product of functions at a tensor product of points, an axis at a time.
// Arrays have axis 0 fastest. A "jet" is four rows: the value and its three slopes.

import { add, mul, mulAdd } from "../../numerics/kernels/simd";
import { Table } from "./records";
import { rowOf, SWEEPS, Work } from "./work";

/** `k` columns of a sweep; it is a constant once inlined, so they stay in registers. */
/* @inline */
function sweepSome(
  k: i32,
  matrix: usize,
  columns: i32,
  rows: i32,
  from: usize,
  to: usize,
  inner: i32,
  outer: i32,
  adding: bool,
): void {
  const step = (<usize>inner) << 4,
    rowBytes = (<usize>columns) << 4,
    end = matrix + rows * rowBytes;
  for (let o = 0; o < outer; o++, from += columns * step, to += rows * step)
    for (let i: usize = 0; i < step; i += 16) {
      const x = from + i;
      const x0 = v128.load(x),
        x1 = k > 1 ? v128.load(x + step) : x0,
        x2 = k > 2 ? v128.load(x + 2 * step) : x0,
        x3 = k > 3 ? v128.load(x + 3 * step) : x0,
        x4 = k > 4 ? v128.load(x + 4 * step) : x0,
        x5 = k > 5 ? v128.load(x + 5 * step) : x0,
        x6 = k > 6 ? v128.load(x + 6 * step) : x0,
        x7 = k > 7 ? v128.load(x + 7 * step) : x0;
      for (let row = matrix, y = to + i; row < end; row += rowBytes, y += step) {
        let sum = mul(x0, v128.load(row));
        if (k > 1) sum = mulAdd(sum, x1, v128.load(row, 16));
        if (k > 2) sum = mulAdd(sum, x2, v128.load(row, 32));
        if (k > 3) sum = mulAdd(sum, x3, v128.load(row, 48));
        if (k > 4) sum = mulAdd(sum, x4, v128.load(row, 64));
        if (k > 5) sum = mulAdd(sum, x5, v128.load(row, 80));
        if (k > 6) sum = mulAdd(sum, x6, v128.load(row, 96));
        if (k > 7) sum = mulAdd(sum, x7, v128.load(row, 112));
        v128.store(y, adding ? add(sum, v128.load(y)) : sum);
      }
    }
}

/** Multiplies an array [outer][columns][inner] by a matrix along its middle axis. */
export function sweep(
  matrix: usize,
  columns: i32,
  rows: i32,
  from: usize,
  to: usize,
  inner: i32,
  outer: i32,
  adding: bool,
): void {
  for (let left = columns; left > 0; left -= 8, matrix += 128, from += inner << 7, adding = true)
    if (left == 1) sweepSome(1, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 2) sweepSome(2, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 3) sweepSome(3, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 4) sweepSome(4, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 5) sweepSome(5, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 6) sweepSome(6, matrix, columns, rows, from, to, inner, outer, adding);
    else if (left == 7) sweepSome(7, matrix, columns, rows, from, to, inner, outer, adding);
    else sweepSome(8, matrix, columns, rows, from, to, inner, outer, adding);
}

/** From coefficients to a jet at the points, or to its first row alone. */
export function toPoints(
  work: Work,
  a: Table,
  b: Table,
  c: Table,
  from: usize,
  jet: usize,
  slopes: bool,
): void {
  const stride = <usize>work.strideBytes,
    first = rowOf(work, SWEEPS),
    second = first + stride;
  const lines = b.functions * c.functions,
    plane = a.points * b.points;
  sweep(a.values, a.functions, a.points, from, first, 1, lines, false);
  sweep(b.values, b.functions, b.points, first, second, a.points, c.functions, false);
  sweep(c.values, c.functions, c.points, second, jet, plane, 1, false);
  if (!slopes) return;
  sweep(c.slopes, c.functions, c.points, second, jet + 3 * stride, plane, 1, false);
  sweep(b.slopes, b.functions, b.points, first, second, a.points, c.functions, false);
  sweep(c.values, c.functions, c.points, second, jet + 2 * stride, plane, 1, false);
  sweep(a.slopes, a.functions, a.points, from, first, 1, lines, false);
  sweep(b.values, b.functions, b.points, first, second, a.points, c.functions, false);
  sweep(c.values, c.functions, c.points, second, jet + stride, plane, 1, false);
}

/** The transpose of `toPoints`. */
export function fromPoints(
  work: Work,
  a: Table,
  b: Table,
  c: Table,
  jet: usize,
  to: usize,
  slopes: bool,
): void {
  const stride = <usize>work.strideBytes,
    first = rowOf(work, SWEEPS),
    second = first + stride;
  const lines = b.functions * c.functions,
    plane = a.points * b.points;
  sweep(c.valuesBack, c.points, c.functions, jet, second, plane, 1, false);
  if (slopes) sweep(c.slopesBack, c.points, c.functions, jet + 3 * stride, second, plane, 1, true);
  sweep(b.valuesBack, b.points, b.functions, second, first, a.points, c.functions, false);
  if (slopes) {
    sweep(c.valuesBack, c.points, c.functions, jet + 2 * stride, second, plane, 1, false);
    sweep(b.slopesBack, b.points, b.functions, second, first, a.points, c.functions, true);
  }
  sweep(a.valuesBack, a.points, a.functions, first, to, 1, lines, false);
  if (!slopes) return;
  sweep(c.valuesBack, c.points, c.functions, jet + stride, second, plane, 1, false);
  sweep(b.valuesBack, b.points, b.functions, second, first, a.points, c.functions, false);
  sweep(a.slopesBack, a.points, a.functions, first, to, 1, lines, true);
}

/** As `toPoints` for two axes: rows value, ∂a and ∂b. */
export function toNet(work: Work, a: Table, b: Table, from: usize, jet: usize, slopes: bool): void {
  const stride = <usize>work.strideBytes,
    first = rowOf(work, SWEEPS);
  sweep(a.values, a.functions, a.points, from, first, b.functions, 1, false);
  sweep(b.values, b.functions, b.points, first, jet, 1, a.points, false);
  if (!slopes) return;
  sweep(b.slopes, b.functions, b.points, first, jet + 2 * stride, 1, a.points, false);
  sweep(a.slopes, a.functions, a.points, from, first, b.functions, 1, false);
  sweep(b.values, b.functions, b.points, first, jet + stride, 1, a.points, false);
}

/** Adds the transpose of `toNet`. */
export function fromNet(work: Work, a: Table, b: Table, jet: usize, to: usize, slopes: bool): void {
  const stride = <usize>work.strideBytes,
    first = rowOf(work, SWEEPS);
  sweep(b.valuesBack, b.points, b.functions, jet, first, 1, a.points, false);
  if (slopes) sweep(b.slopesBack, b.points, b.functions, jet + 2 * stride, first, 1, a.points, true);
  sweep(a.valuesBack, a.points, a.functions, first, to, b.functions, 1, true);
  if (!slopes) return;
  sweep(b.valuesBack, b.points, b.functions, jet + stride, first, 1, a.points, false);
  sweep(a.slopesBack, a.points, a.functions, first, to, b.functions, 1, true);
}
