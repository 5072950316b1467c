// Trilinear fields on two neighbouring cells at once, one in each lane, by sum factorisation.
// `points` holds the n abscissae of a tensor rule; results are in order with the first axis fastest.

import { at, mulAdd, pair, setPair, sub } from "../../numerics/kernels/simd";
import { Grid } from "./records";

/* @inline */
function loadLanes(address: usize, alone: bool): v128 {
  return alone ? v128.load_splat<f64>(address) : v128.load(address);
}

/** Copies a field's eight corner values. A cell that is `alone` at a line's end fills both lanes. */
/* @inline */
export function gatherCorners(grid: Grid, field: usize, slot: i32, alone: bool, corners: usize): void {
  const low = at<f64>(field, slot);
  const line = (<usize>grid.pitch) << 3;
  const high = low + line * <usize>(grid.n1 + 1);
  setPair(corners, 0, loadLanes(low, alone));
  setPair(corners, 1, loadLanes(low + 8, alone));
  setPair(corners, 2, loadLanes(low + line, alone));
  setPair(corners, 3, loadLanes(low + line + 8, alone));
  setPair(corners, 4, loadLanes(high, alone));
  setPair(corners, 5, loadLanes(high + 8, alone));
  setPair(corners, 6, loadLanes(high + line, alone));
  setPair(corners, 7, loadLanes(high + line + 8, alone));
}

/* @inline */
function between(from: v128, to: v128, t: v128): v128 {
  return mulAdd(from, sub(to, from), t);
}

/** n is 2 or 3, and a constant wherever these are inlined. */
/* @inline */
function linear(n: i32, points: usize, from: v128, to: v128, out: usize): void {
  const rise = sub(to, from);
  setPair(out, 0, mulAdd(from, rise, pair(points, 0)));
  setPair(out, 1, mulAdd(from, rise, pair(points, 1)));
  if (n > 2) setPair(out, 2, mulAdd(from, rise, pair(points, 2)));
}

/* @inline */
function bilinear(n: i32, points: usize, a: v128, b: v128, c: v128, d: v128, out: usize): void {
  linear(n, points, between(a, c, pair(points, 0)), between(b, d, pair(points, 0)), out);
  linear(n, points, between(a, c, pair(points, 1)), between(b, d, pair(points, 1)), at<v128>(out, n));
  if (n > 2)
    linear(n, points, between(a, c, pair(points, 2)), between(b, d, pair(points, 2)), at<v128>(out, 2 * n));
}

/** The field at the n³ points. */
/* @inline */
export function interpolate(n: i32, points: usize, corners: usize, out: usize): void {
  for (let q = 0; q < n; q++) {
    const t = pair(points, q);
    bilinear(
      n,
      points,
      between(pair(corners, 0), pair(corners, 4), t),
      between(pair(corners, 1), pair(corners, 5), t),
      between(pair(corners, 2), pair(corners, 6), t),
      between(pair(corners, 3), pair(corners, 7), t),
      at<v128>(out, q * n * n),
    );
  }
}

/* @inline */
function slopesAlong(n: i32, points: usize, corners: usize, along: i32, u: i32, v: i32, out: usize): void {
  bilinear(
    n,
    points,
    sub(pair(corners, along), pair(corners, 0)),
    sub(pair(corners, u + along), pair(corners, u)),
    sub(pair(corners, v + along), pair(corners, v)),
    sub(pair(corners, u + v + along), pair(corners, u + v)),
    out,
  );
}

/** The derivative along each axis does not vary along it: three tables of n² values, over the other two axes. */
/* @inline */
export function differentiate(n: i32, points: usize, corners: usize, out: usize): void {
  slopesAlong(n, points, corners, 1, 2, 4, out);
  slopesAlong(n, points, corners, 2, 1, 4, at<v128>(out, n * n));
  slopesAlong(n, points, corners, 4, 1, 2, at<v128>(out, 2 * n * n));
}
