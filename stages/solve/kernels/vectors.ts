// Whole-vector work; each task takes a run of slots, a multiple of four long, and may leave two numbers.

import {
  add,
  both,
  laneSum,
  mul,
  mulAdd,
  pair,
  promoted,
  set,
  setDemoted,
  setPair,
} from "../../numerics/kernels/simd";

export const SLOTS_PER_TASK = 16384;

function firstPair(task: i32): i32 {
  return (task * SLOTS_PER_TASK) >> 1;
}

function lastPair(task: i32, slots: i32): i32 {
  return min(slots, (task + 1) * SLOTS_PER_TASK) >> 1;
}

function greaterLane(a: v128): f64 {
  return max(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
}

export function dot(task: i32, _scratch: usize, results: usize, slots: i32, a: usize, b: usize): void {
  let even = both(0),
    odd = even;
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n += 2) {
    even = mulAdd(even, pair(a, n), pair(b, n));
    odd = mulAdd(odd, pair(a, n + 1), pair(b, n + 1));
  }
  set<f64>(results, 2 * task, laneSum(add(even, odd)));
}

export function dotsWithSingle(
  task: i32,
  _scratch: usize,
  results: usize,
  slots: i32,
  single: usize,
  a: usize,
  b: usize,
): void {
  let withA = both(0),
    withB = withA;
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++) {
    const value = promoted(single, n);
    withA = mulAdd(withA, value, pair(a, n));
    withB = mulAdd(withB, value, pair(b, n));
  }
  set<f64>(results, 2 * task, laneSum(withA));
  set<f64>(results, 2 * task + 1, laneSum(withB));
}

export function combine(
  task: i32,
  _scratch: usize,
  slots: i32,
  y: usize,
  keep: f64,
  x: usize,
  factor: f64,
): void {
  const kept = both(keep),
    added = both(factor);
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++)
    setPair(y, n, mulAdd(mul(kept, pair(y, n)), added, pair(x, n)));
}

export function combineSingle(
  task: i32,
  _scratch: usize,
  slots: i32,
  y: usize,
  keep: f64,
  single: usize,
  factor: f64,
): void {
  const kept = both(keep),
    added = both(factor);
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++)
    setPair(y, n, mulAdd(mul(kept, pair(y, n)), added, promoted(single, n)));
}

export function demote(task: i32, _scratch: usize, slots: i32, x: usize, factor: f64, single: usize): void {
  const scale = both(factor);
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++)
    setDemoted(single, n, mul(scale, pair(x, n)));
}

export function advance(
  task: i32,
  _scratch: usize,
  results: usize,
  slots: i32,
  step: f64,
  x: usize,
  p: usize,
  r: usize,
  q: usize,
  factor: f64,
  single: usize,
): void {
  const length = both(step),
    scale = both(factor);
  let squares = both(0),
    greatest = squares;
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++) {
    setPair(x, n, mulAdd(pair(x, n), length, pair(p, n)));
    const residual = mulAdd(pair(r, n), length, pair(q, n));
    setPair(r, n, residual);
    setDemoted(single, n, mul(scale, residual));
    squares = mulAdd(squares, residual, residual);
    greatest = f64x2.pmax(greatest, f64x2.abs(pair(p, n)));
  }
  set<f64>(results, 2 * task, laneSum(squares));
  set<f64>(results, 2 * task + 1, greaterLane(greatest));
}

export function greatestSingle(task: i32, _scratch: usize, results: usize, slots: i32, single: usize): void {
  let greatest = both(0);
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++)
    greatest = f64x2.pmax(greatest, f64x2.abs(promoted(single, n)));
  set<f64>(results, 2 * task + 1, greaterLane(greatest));
}

export function addScaled(
  task: i32,
  _scratch: usize,
  slots: i32,
  y: usize,
  keep: f64,
  single: usize,
  r: usize,
  factor: f64,
): void {
  const kept = both(keep),
    added = both(factor);
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++)
    setPair(y, n, mulAdd(mul(kept, pair(y, n)), mul(added, promoted(single, n)), pair(r, n)));
}

export function invert(task: i32, _scratch: usize, slots: i32, x: usize, factor: f64, single: usize): void {
  for (let n = firstPair(task), stop = lastPair(task, slots); n < stop; n++) {
    const size = f64x2.abs(pair(x, n));
    setDemoted(single, n, v128.and(f64x2.div(both(factor), size), f64x2.gt(size, both(0))));
  }
}

/** Numbers between −1 and 1, by a multiplicative hash of the slot. */
export function scatterValues(task: i32, _scratch: usize, slots: i32, x: usize): void {
  for (let n = 2 * firstPair(task), stop = 2 * lastPair(task, slots); n < stop; n++) {
    const mixed = n * 0x61c88647;
    set<f64>(x, n, <f64>((mixed ^ (mixed >>> 15)) * 0x2c1b3c6d) / 2147483648.0);
  }
}
