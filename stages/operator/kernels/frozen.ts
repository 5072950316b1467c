// The operator as a smoother needs it. Where the tangent hardly varies in a cell, its mean stands for it, and two
// batches at a time fill four lanes of single precision. Fields stay in double precision.

import { record } from "../../hybrid-mesh/kernels/records";
import {
  add,
  at,
  both,
  get,
  mul,
  pair,
  promoted,
  set,
  setDemoted,
  setPair,
  sub,
} from "../../numerics/kernels/simd";
import { sweepGauss } from "./even-odd";
import { enterBatch, outputRow, runProgram, visitCells } from "./pass";
import { Batch, Pass } from "./records";
import { gather, listRuns, prefetch, scatter } from "./restriction";
import { COEFFICIENTS, NODES, openWork, rowOf, RUNS, SWEEPS, Work } from "./work";

/** The most that an entry may differ from its mean, as a share of the diagonal entries in its row and column. */
const MOST_VARIATION = 0.15;

/** Three rows of the tangent by three columns: the first of each, and a table of its nine entries' numbers. */
@unmanaged
class Block {
  row: i32;
  column: i32;
  entries: usize;
}

@unmanaged
class Frozen {
  entries: i32;
  /** For each entry, the two on the diagonal that it is compared with. */
  diagonals: usize;
  /** Their means in each cell, times `scale`: four cells to a vector. */
  means: usize;
  scale: f64;
  /** For each task, whether the means will not do. */
  varies: usize;
  blocks: usize;
  blockCount: i32;
  readsValue: i32;
}

/** Each task starts a new pair of batches, and so may leave half of one unused. */
function meansOf(frozen: Frozen, task: i32, first: i32, batch: i32): usize {
  return at<v128>(frozen.means, (((first + task) >> 1) + ((batch - first) >> 1)) * frozen.entries);
}

/** Writes pairs, times a factor, to two of the four lanes. */
function demote(to: usize, from: usize, count: i32, factor: f64): void {
  const factors = both(factor);
  for (const stop = at<v128>(from, count); from < stop; from += 16, to += 16)
    setDemoted(to, 0, mul(factors, pair(from)));
}

/** The pass keeps the tangent's entries, times the rule's weights. */
export function freezeTangent(task: i32, scratch: usize, pass: Pass, starts: usize, frozen: Frozen): void {
  const work = openWork(scratch, pass.strideBytes),
    first = get<i32>(starts, task),
    means = rowOf(work, NODES);
  for (let b = first; b < get<i32>(starts, task + 1); b++) {
    const batch = record<Batch>(pass.batches, b),
      points = batch.kind.points;
    enterBatch(work, pass, batch);
    runProgram(work, pass, batch);
    for (let e = 0; e < frozen.entries; e++) {
      let total = both(0);
      for (let q = 0, row = outputRow(work, pass, e); q < points; q++) total = add(total, pair(row, q));
      setPair(means, e, total);
    }
    demote(meansOf(frozen, task, first, b) + 8 * ((b - first) & 1), means, frozen.entries, frozen.scale);
    let exceeds = both(0);
    for (let e = 0; e < frozen.entries; e++) {
      const sizes = mul(
        pair(means, get<i32>(frozen.diagonals, 2 * e)),
        pair(means, get<i32>(frozen.diagonals, 2 * e + 1)),
      );
      const allowed = mul(both(MOST_VARIATION), f64x2.sqrt(f64x2.abs(sizes))),
        mean = pair(means, e);
      for (let q = 0, row = outputRow(work, pass, e), weights = batch.kind.weights; q < points; q++) {
        const departure = f64x2.abs(sub(pair(row, q), mul(mean, pair(weights, q))));
        exceeds = v128.or(exceeds, f64x2.gt(departure, mul(allowed, pair(weights, q))));
      }
    }
    if (v128.any_true(exceeds)) return set<i32>(frozen.varies, task, 1);
  }
}

// After both batches' own rows: the weights, the given jets and the tested ones.
const WEIGHTS = 2 * (RUNS + 1),
  JETS = WEIGHTS + 1;

/* @inline */
function addProducts(out: usize, a: v128, b: v128, c: v128, x: v128, y: v128, z: v128): void {
  setPair(
    out,
    0,
    f32x4.add(f32x4.add(pair(out), f32x4.mul(a, x)), f32x4.add(f32x4.mul(b, y), f32x4.mul(c, z))),
  );
}

function clearJet(jet: usize, stride: usize, points: i32): void {
  for (const stop = at<v128>(jet, points), zero = both(0); jet < stop; jet += 16) {
    setPair(jet, 0, zero);
    setPair(jet + stride, 0, zero);
    setPair(jet + 2 * stride, 0, zero);
    setPair(jet + 3 * stride, 0, zero);
  }
}

function addBlock(work: Work, block: Block, means: usize, tested: i32, points: i32): void {
  const stride = <usize>work.strideBytes,
    entries = rowOf(work, SWEEPS + 1);
  for (let e = 0; e < 9; e++) setPair(entries, e, pair(means, get<i32>(block.entries, e)));
  let from = rowOf(work, JETS + block.column),
    to = rowOf(work, tested + block.row);
  for (
    let weight = rowOf(work, WEIGHTS), stop = at<v128>(weight, points);
    weight < stop;
    weight += 16, from += 16, to += 16
  ) {
    const w = pair(weight);
    const x = f32x4.mul(w, pair(from)),
      y = f32x4.mul(w, pair(from + stride)),
      z = f32x4.mul(w, pair(from + 2 * stride));
    addProducts(to, pair(entries, 0), pair(entries, 1), pair(entries, 2), x, y, z);
    addProducts(to + stride, pair(entries, 3), pair(entries, 4), pair(entries, 5), x, y, z);
    addProducts(to + 2 * stride, pair(entries, 6), pair(entries, 7), pair(entries, 8), x, y, z);
  }
}

/* @inline */
function fourLanes(low: v128, high: v128, factor: v128): v128 {
  return v128.shuffle<i64>(
    f32x4.demote_f64x2_zero(mul(low, factor)),
    f32x4.demote_f64x2_zero(mul(high, factor)),
    0,
    2,
  );
}

/** Applies the frozen operator to two batches; or to one, if they are the same. */
function applyFrozen(
  work: Work,
  pass: Pass,
  frozen: Frozen,
  means: usize,
  first: Batch,
  second: Batch,
  given: usize,
  out: usize,
): void {
  const element = first.kind.given,
    n = element.degree + 1,
    points = n * n * n;
  const other = openWork(rowOf(work, RUNS + 1), work.strideBytes),
    factor = both(1 / frozen.scale);
  const folded = rowOf(work, SWEEPS),
    low = rowOf(work, COEFFICIENTS),
    high = rowOf(other, COEFFICIENTS),
    nodes = rowOf(work, NODES),
    tested = JETS + 4 * pass.components;
  listRuns(work, element, first);
  listRuns(other, element, second);
  prefetch(work, given, out);
  prefetch(other, given, out);
  for (let c = 0; c < pass.components; c++, given += pass.givenBytes) {
    const jet = rowOf(work, JETS + 4 * c),
      references = fourLanes(gather(work, element, given, low), gather(other, element, given, high), factor);
    for (let q = 0; q < points; q++) setPair(nodes, q, fourLanes(pair(low, q), pair(high, q), factor));
    sweepGauss(n, true, false, folded, nodes, jet, work.strideBytes);
    if (frozen.readsValue)
      for (let q = 0; q < points; q++) setPair(jet, q, f32x4.add(pair(jet, q), references));
  }
  for (let r = 0; r < pass.components; r++) clearJet(rowOf(work, tested + 4 * r), work.strideBytes, points);
  for (let k = 0; k < frozen.blockCount; k++)
    addBlock(work, record<Block>(frozen.blocks, k), means, tested, points);
  for (let c = 0; c < pass.components; c++, out += pass.testedBytes) {
    sweepGauss(n, true, true, folded, nodes, rowOf(work, tested + 4 * c), work.strideBytes);
    for (let q: usize = 0, stop = (<usize>points) << 4; q < stop; q += 16) {
      setPair(low + q, 0, promoted(nodes + q));
      setPair(high + q, 0, promoted(nodes + q, 1));
    }
    scatter(work, first, low, out);
    if (second != first) scatter(other, second, high, out);
  }
}

/** As `visitCells` with the operator's own pass. `firstTask` is the number that `freezeTangent` had for task 0. */
export function subtractFrozen(
  task: i32,
  scratch: usize,
  pass: Pass,
  starts: usize,
  firstTask: i32,
  frozen: Frozen,
  given: usize,
  out: usize,
): void {
  if (
    get<i32>(frozen.varies, firstTask + task) ||
    !record<Batch>(pass.batches, get<i32>(starts, task)).kind.given.folded
  )
    return visitCells(task, scratch, pass, starts, given, out, 0, false, 0, 0, 0);
  const work = openWork(scratch, pass.strideBytes),
    first = get<i32>(starts, task),
    stop = get<i32>(starts, task + 1);
  const kind = record<Batch>(pass.batches, first).kind,
    n = kind.given.degree + 1;
  for (let half = 0; half < 2; half++) {
    demote(rowOf(work, SWEEPS) + 8 * half, kind.given.folded, 4 * n * n, 1);
    demote(rowOf(work, WEIGHTS) + 8 * half, kind.weights, kind.points, 1);
  }
  for (let b = first; b < stop; b += 2) {
    const means = meansOf(frozen, firstTask + task, first, b);
    applyFrozen(
      work,
      pass,
      frozen,
      means,
      record<Batch>(pass.batches, b),
      record<Batch>(pass.batches, min(b + 1, stop - 1)),
      given,
      out,
    );
  }
}
