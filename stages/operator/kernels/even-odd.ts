// The fast form of tensor.ts for n functions at n Gauss points an axis. Values are differentiated at the points
// themselves, and as points and nodes lie symmetrically, a line's even and odd parts each need a quarter of a matrix.
// A folded matrix has a row for each pair of outputs: the even part's entries from the left, the odd part's from the right.

import { pair } from "../../numerics/kernels/simd";

// The order of the four folded matrices.
const VALUES = 0,
  SLOPES = 1,
  VALUES_BACK = 2,
  SLOPES_BACK = 3;

/* @inline */
function put<T>(to: usize, value: v128, adding: bool): void {
  v128.store(to, adding ? v128.add<T>(v128.load(to), value) : value);
}

/** The product of a row's first `count` entries, `step` apart, with as many values. */
/* @inline */
function rowProduct<T>(count: i32, row: usize, at: i32, step: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  let sum = v128.mul<T>(a, pair(row, at));
  if (count > 1) sum = v128.add<T>(sum, v128.mul<T>(b, pair(row, at + step)));
  if (count > 2) sum = v128.add<T>(sum, v128.mul<T>(c, pair(row, at + 2 * step)));
  if (count > 3) sum = v128.add<T>(sum, v128.mul<T>(d, pair(row, at + 3 * step)));
  return sum;
}

/** Outputs i and n − 1 − i of a line. Slopes change sign under reflection, and values do not. */
/* @inline */
function putPair<T>(
  n: i32,
  i: i32,
  which: i32,
  matrix: usize,
  to: usize,
  step: i32,
  e0: v128,
  e1: v128,
  e2: v128,
  e3: v128,
  o0: v128,
  o1: v128,
  o2: v128,
  o3: v128,
): void {
  if (2 * i >= n) return;
  const even = rowProduct<T>((n + 1) >> 1, matrix, i * n, 1, e0, e1, e2, e3),
    odd = rowProduct<T>(n >> 1, matrix, i * n + n - 1, -1, o0, o1, o2, o3);
  const isSlope = (which & 1) == 1,
    adding = which == SLOPES_BACK;
  if (2 * i + 1 == n) return put<T>(to + 16 * i * step, isSlope ? odd : even, adding);
  put<T>(to + 16 * i * step, v128.add<T>(even, odd), adding);
  put<T>(to + 16 * (n - 1 - i) * step, isSlope ? v128.sub<T>(odd, even) : v128.sub<T>(even, odd), adding);
}

/* @inline */
function evenPart<T>(n: i32, j: i32, from: usize, step: i32): v128 {
  return 2 * j + 1 >= n
    ? pair(from, (n >> 1) * step)
    : v128.add<T>(pair(from, j * step), pair(from, (n - 1 - j) * step));
}

/* @inline */
function oddPart<T>(n: i32, j: i32, from: usize, step: i32): v128 {
  return 2 * j + 1 >= n ? pair(from) : v128.sub<T>(pair(from, j * step), pair(from, (n - 1 - j) * step));
}

/** One of the four matrices along the axis with this step; `from` may be `to`. All integers are constants once inlined. */
/* @inline */
function sweepFolded<T>(n: i32, which: i32, step: i32, folded: usize, from: usize, to: usize): void {
  const matrix = folded + 16 * which * n * n;
  // Along axis 0 the lines follow each other; along the others they lie side by side, in slabs.
  const across = step == 1 ? 16 * n : 16,
    slab = step == n ? 16 * n : across * n * n;
  for (const end = from + 16 * n * n * n; from < end;) {
    for (const stop = from + slab; from < stop; from += across, to += across) {
      const e0 = evenPart<T>(n, 0, from, step),
        e1 = evenPart<T>(n, 1, from, step),
        e2 = evenPart<T>(n, 2, from, step),
        e3 = evenPart<T>(n, 3, from, step);
      const o0 = oddPart<T>(n, 0, from, step),
        o1 = oddPart<T>(n, 1, from, step),
        o2 = oddPart<T>(n, 2, from, step),
        o3 = oddPart<T>(n, 3, from, step);
      putPair<T>(n, 0, which, matrix, to, step, e0, e1, e2, e3, o0, o1, o2, o3);
      putPair<T>(n, 1, which, matrix, to, step, e0, e1, e2, e3, o0, o1, o2, o3);
      putPair<T>(n, 2, which, matrix, to, step, e0, e1, e2, e3, o0, o1, o2, o3);
      putPair<T>(n, 3, which, matrix, to, step, e0, e1, e2, e3, o0, o1, o2, o3);
    }
    if (step != n) break;
    from += 16 * n * (n - 1);
    to += 16 * n * (n - 1);
  }
}

/* @inline */
function sweepIn<T>(n: i32, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  if (back) {
    sweepFolded<T>(n, SLOPES_BACK, 1, folded, jet + stride, jet);
    sweepFolded<T>(n, SLOPES_BACK, n, folded, jet + 2 * stride, jet);
    sweepFolded<T>(n, SLOPES_BACK, n * n, folded, jet + 3 * stride, jet);
    sweepFolded<T>(n, VALUES_BACK, n * n, folded, jet, jet);
    sweepFolded<T>(n, VALUES_BACK, n, folded, jet, jet);
    sweepFolded<T>(n, VALUES_BACK, 1, folded, jet, nodes);
  } else {
    sweepFolded<T>(n, VALUES, 1, folded, nodes, jet);
    sweepFolded<T>(n, VALUES, n, folded, jet, jet);
    sweepFolded<T>(n, VALUES, n * n, folded, jet, jet);
    sweepFolded<T>(n, SLOPES, 1, folded, jet, jet + stride);
    sweepFolded<T>(n, SLOPES, n, folded, jet, jet + 2 * stride);
    sweepFolded<T>(n, SLOPES, n * n, folded, jet, jet + 3 * stride);
  }
}

/* @inline */
function sweepAll(
  n: i32,
  single: bool,
  back: bool,
  folded: usize,
  nodes: usize,
  jet: usize,
  stride: usize,
): void {
  if (single) sweepIn<f32>(n, back, folded, nodes, jet, stride);
  else sweepIn<f64>(n, back, folded, nodes, jet, stride);
}

// A function for each size, so that only the one in use is compiled.
function sweepThree(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(3, single, back, folded, nodes, jet, stride);
}
function sweepFour(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(4, single, back, folded, nodes, jet, stride);
}
function sweepFive(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(5, single, back, folded, nodes, jet, stride);
}
function sweepSix(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(6, single, back, folded, nodes, jet, stride);
}
function sweepSeven(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(7, single, back, folded, nodes, jet, stride);
}
function sweepEight(single: bool, back: bool, folded: usize, nodes: usize, jet: usize, stride: usize): void {
  sweepAll(8, single, back, folded, nodes, jet, stride);
}

/**
 * From the nodes to a jet or, with `back`, the transpose, which overwrites the jet's first row. n is 3 to 8.
 * In `single` precision, each entry is four cells' in place of two.
 */
export function sweepGauss(
  n: i32,
  single: bool,
  back: bool,
  folded: usize,
  nodes: usize,
  jet: usize,
  stride: usize,
): void {
  const sized =
    n == 3
      ? sweepThree
      : n == 4
        ? sweepFour
        : n == 5
          ? sweepFive
          : n == 6
            ? sweepSix
            : n == 7
              ? sweepSeven
              : sweepEight;
  sized(single, back, folded, nodes, jet, stride);
}
