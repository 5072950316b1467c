// b − Ax for the stencil in difference form, a line at a time, in either precision. An address of 0 is a zero vector.

import { CENTRE, entriesTowards, stencilRow } from "../../assembly/kernels/stencil";
import { Grid, record, Stretch } from "../../hybrid-mesh/kernels/records";
import { at } from "../../numerics/kernels/simd";
import { lineSlot, neighbourLine, OWN_LINE } from "./lines";

/* @inline */
function term<T>(entries: usize, others: usize, own: v128): v128 {
  return v128.mul<T>(v128.load(entries), v128.sub<T>(v128.load(others), own));
}

/* @inline */
function copyOrClear(from: usize, offset: usize, to: usize, bytes: usize): void {
  for (let n: usize = 0; n < bytes; n += 16)
    v128.store(to + n, from ? v128.load(from + offset + n) : i32x4.splat(0));
}

function residualOfLine<T>(
  grid: Grid,
  line: i32,
  stencil: usize,
  first: i32,
  b: usize,
  x: usize,
  out: usize,
): void {
  const slot = lineSlot(grid, line);
  const j = line % (grid.n1 + 1),
    k = line / (grid.n1 + 1);
  const own = at<T>(x, slot),
    result = at<T>(out, slot),
    bytes = at<T>(0, grid.pitch);
  const sums = stencilRow<T>(stencil, first, grid, slot, CENTRE);
  const before = entriesTowards<T>(stencil, first, grid, slot, slot, CENTRE - 1, -1),
    after = sums + bytes;
  const given = at<T>(b, slot);
  for (let n: usize = 0; n < bytes; n += 16) {
    const value = v128.load(own + n);
    const along = v128.add<T>(
      term<T>(before + n, own + n - sizeof<T>(), value),
      term<T>(after + n, own + n + sizeof<T>(), value),
    );
    const product = v128.add<T>(along, v128.mul<T>(v128.load(sums + n), value));
    v128.store(result + n, b ? v128.sub<T>(v128.load(given + n), product) : v128.neg<T>(product));
  }
  for (let neighbour = 0; neighbour < 9; neighbour++) {
    const other = neighbourLine(grid, j, k, neighbour);
    if (other < 0 || neighbour == OWN_LINE) continue;
    const left = entriesTowards<T>(stencil, first, grid, slot, other, 3 * neighbour, -1);
    const middle = entriesTowards<T>(stencil, first, grid, slot, other, 3 * neighbour + 1, 0);
    const right = entriesTowards<T>(stencil, first, grid, slot, other, 3 * neighbour + 2, 1);
    const others = at<T>(x, other - 1);
    for (let n: usize = 0; n < bytes; n += 16) {
      const value = v128.load(own + n);
      const outer = v128.add<T>(
        term<T>(left + n, others + n, value),
        term<T>(right + n, others + n + 2 * sizeof<T>(), value),
      );
      const product = v128.add<T>(outer, term<T>(middle + n, others + n + sizeof<T>(), value));
      v128.store(result + n, v128.sub<T>(v128.load(result + n), product));
    }
  }
  // The last padding slot has read past its rows.
  store<T>(result + bytes - sizeof<T>(), 0);
}

/** Traces have no stencil, so their residual starts as b; a grid's first stretch sees to it. */
/* @inline */
function startTraces<T>(stretch: Stretch, b: usize, out: usize): void {
  if (stretch.start > 0) return;
  const grid = stretch.grid;
  const from = lineSlot(grid, (grid.n1 + 1) * (grid.n2 + 1));
  copyOrClear(b, at<T>(0, from), at<T>(out, from), at<T>(0, grid.end - from));
}

/* @inline */
function stencilResidual<T>(
  stretch: Stretch,
  stencil: usize,
  first: i32,
  b: usize,
  x: usize,
  out: usize,
): void {
  startTraces<T>(stretch, b, out);
  for (let line = stretch.start; line < stretch.stop; line++)
    residualOfLine<T>(stretch.grid, line, stencil, first, b, x, out);
}

export function stencilResidual64(
  task: i32,
  _scratch: usize,
  lines: usize,
  stencil: usize,
  first: i32,
  b: usize,
  x: usize,
  out: usize,
): void {
  stencilResidual<f64>(record<Stretch>(lines, task), stencil, first, b, x, out);
}

export function stencilResidual32(
  task: i32,
  _scratch: usize,
  lines: usize,
  stencil: usize,
  first: i32,
  b: usize,
  x: usize,
  out: usize,
): void {
  stencilResidual<f32>(record<Stretch>(lines, task), stencil, first, b, x, out);
}

/** out = x + step · inverse · (b − Ax). A slot whose inverse is 0 belongs to a group, and keeps its residual for that. */
export function relaxStencil(
  task: i32,
  _scratch: usize,
  lines: usize,
  stencil: usize,
  first: i32,
  inverses: usize,
  b: usize,
  x: usize,
  out: usize,
  step: f32,
): void {
  const stretch = record<Stretch>(lines, task);
  const grid = stretch.grid;
  const length = f32x4.splat(step),
    zero = f32x4.splat(0);
  startTraces<f32>(stretch, b, out);
  for (let line = stretch.start; line < stretch.stop; line++) {
    if (x) residualOfLine<f32>(grid, line, stencil, first, b, x, out);
    const residuals = x ? out : b;
    for (let n = at<f32>(0, lineSlot(grid, line)), stop = at<f32>(n, grid.pitch); n < stop; n += 16) {
      const inverse = v128.load(inverses + n),
        residual = v128.load(residuals + n);
      const relaxed = f32x4.add(x ? v128.load(x + n) : zero, f32x4.mul(f32x4.mul(length, inverse), residual));
      v128.store(out + n, v128.bitselect(residual, relaxed, f32x4.eq(inverse, zero)));
    }
  }
}
