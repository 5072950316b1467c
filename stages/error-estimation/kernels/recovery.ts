// The two passes of the estimate over a sampled cell: `meansOf` and `squaredIndicator` of recovery.ts.

import { CellTable } from "../../hybrid-mesh/kernels/cell-table";
import {
  add,
  at,
  both,
  div,
  dot3,
  laneSum,
  minor,
  mul,
  mulAdd,
  pair,
  setPair,
  sub,
} from "../../numerics/kernels/simd";
import { energyOf, GRADIENT, materialAt, MEASURE, Recovery, SAMPLE } from "./cell-samples";
import { Means, STEP } from "./neighbours";

const DAMPING: f64 = 1e-6;
const MISFIT: f64 = 1.0 / 24;

/** Returns the cell's ∫∇u·K∇u. */
export function setMeans(job: Recovery, table: CellTable, means: Means): f64 {
  let volume = both(0),
    x = volume,
    y = volume,
    z = volume,
    dx = volume,
    dy = volume,
    dz = volume,
    material = volume,
    energy = volume;
  let least = both(Infinity),
    most = both(-Infinity);
  for (let q = 0, sample = table.inverse; q < table.pairs; q++, sample += 16 * SAMPLE) {
    const measure = pair(sample, MEASURE);
    const gx = pair(sample, GRADIENT),
      gy = pair(sample, GRADIENT + 1),
      gz = pair(sample, GRADIENT + 2);
    const here = materialAt(job, table, q);
    volume = add(volume, measure);
    x = mulAdd(x, measure, pair(sample, 0));
    y = mulAdd(y, measure, pair(sample, 1));
    z = mulAdd(z, measure, pair(sample, 2));
    dx = mulAdd(dx, measure, gx);
    dy = mulAdd(dy, measure, gy);
    dz = mulAdd(dz, measure, gz);
    material = mulAdd(material, measure, here);
    energy = mulAdd(energy, measure, energyOf(job, table, q, gx, gy, gz));
    least = f64x2.pmin(least, here);
    most = f64x2.pmax(most, here);
  }
  const scale = 1 / laneSum(volume);
  means.x = scale * laneSum(x);
  means.y = scale * laneSum(y);
  means.z = scale * laneSum(z);
  means.dx = scale * laneSum(dx);
  means.dy = scale * laneSum(dy);
  means.dz = scale * laneSum(dz);
  means.material = scale * laneSum(material);
  most = f64x2.pmax(most, swapped(most));
  means.spread = f64x2.extract_lane(sub(most, f64x2.pmin(least, swapped(least))), 0);
  return laneSum(energy);
}

function swapped(a: v128): v128 {
  return f64x2.shuffle(a, a, 1, 0);
}

function summed(a: v128): v128 {
  return add(a, swapped(a));
}

/** Σ over the six steps of entry `n` times entry `m` of the weighted ones, in both lanes. */
/* @inline */
function moment(steps: usize, n: i32, weighted: usize, m: i32): v128 {
  return summed(
    dot3(
      pair(steps, n),
      pair(steps, STEP + n),
      pair(steps, 2 * STEP + n),
      pair(weighted, m),
      pair(weighted, 3 + m),
      pair(weighted, 6 + m),
    ),
  );
}

/** The least-squares derivative of the gradient, by rows, each entry in both lanes. */
function fitHessian(steps: usize, hessian: usize): void {
  const weighted = at<v128>(hessian, 9);
  for (let axis = 0; axis < 3; axis++) {
    const step = at<v128>(steps, STEP * axis);
    const x = pair(step, 0),
      y = pair(step, 1),
      z = pair(step, 2);
    const squared = dot3(x, y, z, x, y, z);
    const weight = v128.and(div(both(1), squared), f64x2.gt(squared, both(0)));
    setPair(weighted, 3 * axis, mul(weight, x));
    setPair(weighted, 3 * axis + 1, mul(weight, y));
    setPair(weighted, 3 * axis + 2, mul(weight, z));
  }
  const xx = add(both(DAMPING), moment(steps, 0, weighted, 0)),
    yy = add(both(DAMPING), moment(steps, 1, weighted, 1)),
    zz = add(both(DAMPING), moment(steps, 2, weighted, 2));
  const xy = moment(steps, 0, weighted, 1),
    xz = moment(steps, 0, weighted, 2),
    yz = moment(steps, 1, weighted, 2);
  const a = minor(yy, zz, yz, yz),
    b = minor(xz, yz, xy, zz),
    c = minor(xy, yz, xz, yy),
    d = minor(xx, zz, xz, xz),
    e = minor(xy, xz, xx, yz),
    f = minor(xx, yy, xy, xy);
  const reciprocal = div(both(1), dot3(xx, xy, xz, a, b, c));
  for (let r = 0; r < 3; r++, hessian += 48, steps += 16) {
    const x = mul(reciprocal, moment(steps, GRADIENT, weighted, 0)),
      y = mul(reciprocal, moment(steps, GRADIENT, weighted, 1)),
      z = mul(reciprocal, moment(steps, GRADIENT, weighted, 2));
    setPair(hessian, 0, dot3(a, b, c, x, y, z));
    setPair(hessian, 1, dot3(b, d, e, x, y, z));
    setPair(hessian, 2, dot3(c, e, f, x, y, z));
  }
}

/** Component `r` of a change in the gradient, less what the Hessian predicts over (x, y, z). */
/* @inline */
function unexplained(hessian: usize, r: i32, change: v128, x: v128, y: v128, z: v128): v128 {
  return sub(change, dot3(pair(hessian, 3 * r), pair(hessian, 3 * r + 1), pair(hessian, 3 * r + 2), x, y, z));
}

/** Puts K's mean over the cell in place of its first pair of values. */
function averageDiffusion(job: Recovery, table: CellTable, volume: v128): void {
  for (let r = 0; r < job.diffusion; r++) {
    const row = at<v128>(table.output, r * table.pairs);
    let total = both(0);
    for (let q = 0; q < table.pairs; q++)
      total = mulAdd(total, pair(table.inverse, SAMPLE * q + MEASURE), pair(row, q));
    setPair(row, 0, div(summed(total), summed(volume)));
  }
}

export function squaredIndicator(job: Recovery, table: CellTable, means: Means, steps: usize): f64 {
  const hessian = at<v128>(steps, 3 * STEP);
  fitHessian(steps, hessian);
  let volume = both(0),
    inside = volume,
    misfit = volume;
  for (let q = 0, sample = table.inverse; q < table.pairs; q++, sample += 16 * SAMPLE) {
    const x = sub(pair(sample, 0), both(means.x)),
      y = sub(pair(sample, 1), both(means.y)),
      z = sub(pair(sample, 2), both(means.z));
    const ex = unexplained(hessian, 0, sub(pair(sample, GRADIENT), both(means.dx)), x, y, z),
      ey = unexplained(hessian, 1, sub(pair(sample, GRADIENT + 1), both(means.dy)), x, y, z),
      ez = unexplained(hessian, 2, sub(pair(sample, GRADIENT + 2), both(means.dz)), x, y, z);
    volume = add(volume, pair(sample, MEASURE));
    inside = mulAdd(inside, pair(sample, MEASURE), energyOf(job, table, q, ex, ey, ez));
  }
  if (job.varies) averageDiffusion(job, table, volume);
  for (let axis = 0, step = steps; axis < 3; axis++, step += 16 * STEP) {
    const x = pair(step, 0),
      y = pair(step, 1),
      z = pair(step, 2);
    const ex = unexplained(hessian, 0, pair(step, GRADIENT), x, y, z),
      ey = unexplained(hessian, 1, pair(step, GRADIENT + 1), x, y, z),
      ez = unexplained(hessian, 2, pair(step, GRADIENT + 2), x, y, z);
    misfit = add(misfit, energyOf(job, table, 0, ex, ey, ez));
  }
  return laneSum(inside) + MISFIT * laneSum(volume) * laneSum(misfit);
}
