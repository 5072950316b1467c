// A solution's gradient, and K, at the points of one cell. Points go two at a time.

import { combine, setMaterial } from "../../hybrid-mesh/kernels/cell-geometry";
import { CellTable, JET, pairsOf, pointsOf, tabulateAt } from "../../hybrid-mesh/kernels/cell-table";
import { Cell, Grid, WHOLE_CELL } from "../../hybrid-mesh/kernels/records";
import { evaluate } from "../../numerics/kernels/host";
import {
  add,
  at,
  both,
  div,
  dot3,
  minor,
  mul,
  mulAdd,
  pair,
  setPair,
  sub,
} from "../../numerics/kernels/simd";

/** What the kernels of the estimate work on. */
@unmanaged
export class Recovery {
  coordinates: usize;
  rowBytes: usize;
  field: usize;
  /** The number of K's rows: one or six. */
  diffusion: i32;
  varies: i32;
  grids: usize;
  neighbourhoods: usize;
  means: usize;
  squares: usize;
  jumpFluxes: usize;
}

/** A sample, in pairs: the position, the gradient and the measure. A cell's samples are in `table.inverse`. */
export const SAMPLE = 7;
export const GRADIENT = 3;
export const MEASURE = 6;

const LOW: f64 = 0.21132486540518713;
const HIGH: f64 = 1 - LOW;

export function evaluateDiffusion(table: CellTable, grid: Grid): void {
  const pairs = table.pairs;
  for (let q = 0, sample = table.inverse, input = table.input; q < pairs; q++, sample += 16 * SAMPLE) {
    setPair(input, q, pair(sample, 0));
    setPair(input, pairs + q, pair(sample, 1));
    setPair(input, 2 * pairs + q, pair(sample, 2));
  }
  setMaterial(table, grid, true);
  evaluate(table.input, table.output, 2 * pairs, (<usize>pairs) << 4);
}

/** v·Kv at pair `q`. */
/* @inline */
export function energyOf(job: Recovery, table: CellTable, q: i32, x: v128, y: v128, z: v128): v128 {
  const k = at<v128>(table.output, q);
  if (job.diffusion == 1) return mul(pair(k), dot3(x, y, z, x, y, z));
  const n = table.pairs;
  const mixed = dot3(mul(x, y), mul(x, z), mul(y, z), pair(k, n), pair(k, 2 * n), pair(k, 4 * n));
  const diagonal = dot3(mul(x, x), mul(y, y), mul(z, z), pair(k), pair(k, 3 * n), pair(k, 5 * n));
  return add(diagonal, add(mixed, mixed));
}

/** One number that tells materials apart: K along a direction that no two are likely to agree on. */
/* @inline */
export function materialAt(job: Recovery, table: CellTable, q: i32): v128 {
  return job.diffusion == 1
    ? pair(table.output, q)
    : energyOf(job, table, q, both(0.36), both(0.48), both(0.8));
}

/** From the jets of x, y, z and u, `step` bytes apart, by Cramer's rule. */
/* @inline */
export function setSample(x: usize, step: usize, weight: v128, sample: usize): void {
  const y = x + step,
    z = y + step,
    u = z + step;
  const bx = pair(x, 2),
    by = pair(y, 2),
    bz = pair(z, 2),
    bu = pair(u, 2);
  const cx = pair(x, 3),
    cy = pair(y, 3),
    cz = pair(z, 3),
    cu = pair(u, 3);
  const yz = minor(by, cz, bz, cy),
    zx = minor(bz, cx, bx, cz),
    xy = minor(bx, cy, by, cx);
  const xu = minor(bx, cu, bu, cx),
    yu = minor(by, cu, bu, cy),
    zu = minor(bz, cu, bu, cz);
  const ax = pair(x, 1),
    ay = pair(y, 1),
    az = pair(z, 1),
    au = pair(u, 1);
  const determinant = dot3(ax, ay, az, yz, zx, xy);
  const reciprocal = div(both(1), determinant);
  store<v128>(sample, pair(x), 0);
  store<v128>(sample, pair(y), 16);
  store<v128>(sample, pair(z), 32);
  store<v128>(sample, mul(reciprocal, mulAdd(minor(ay, zu, az, yu), au, yz)), 48);
  store<v128>(sample, mul(reciprocal, mulAdd(minor(az, xu, ax, zu), au, zx)), 64);
  store<v128>(sample, mul(reciprocal, mulAdd(minor(ax, yu, ay, xu), au, xy)), 80);
  store<v128>(sample, mul(weight, f64x2.abs(determinant)), 96);
}

export function sampleCell(job: Recovery, table: CellTable, cell: Cell): void {
  tabulateAt(table, cell, WHOLE_CELL, pairsOf(cell));
  for (let c = 0; c < 4; c++) combine(table, c < 3 ? job.coordinates + c * job.rowBytes : job.field, c);
  for (let q = 0; q < table.pairs; q++)
    setSample(
      at<v128>(table.fields, JET * q),
      (<usize>table.pairs) << 6,
      pair(pointsOf(cell), 4 * q + 3),
      at<v128>(table.inverse, SAMPLE * q),
    );
  evaluateDiffusion(table, cell.grid);
}

/** The jets at the two pairs of points on one level of the cell, from the values on its two lines along β. */
/* @inline */
function levelJets(front: v128, back: v128, frontRise: v128, backRise: v128, jets: usize): void {
  const step = sub(back, front);
  const riseStep = sub(backRise, frontRise);
  const alongBeta = acrossAlpha(step);
  for (let b = 0; b < 2; b++, jets += 64) {
    const beta = both(b ? HIGH : LOW);
    const ends = mulAdd(front, step, beta);
    store<v128>(jets, acrossAlpha(ends), 0);
    store<v128>(jets, sub(f64x2.shuffle(ends, ends, 1, 1), f64x2.shuffle(ends, ends, 0, 0)), 16);
    store<v128>(jets, alongBeta, 32);
    store<v128>(jets, acrossAlpha(mulAdd(frontRise, riseStep, beta)), 48);
  }
}

/** From values at α = 0 and 1 to those at the two Gauss points. */
/* @inline */
function acrossAlpha(ends: v128): v128 {
  return mulAdd(ends, sub(f64x2.shuffle(ends, ends, 1, 0), ends), both(LOW));
}

/** The same for a trilinear cell with 2 × 2 × 2 Gauss points, but without K. */
export function sampleTrilinear(job: Recovery, table: CellTable, grid: Grid, slot: i32): void {
  const line = (<usize>grid.pitch) << 3;
  const layer = line * <usize>(grid.n1 + 1);
  const fields = table.fields,
    samples = table.inverse;
  for (let c = 0; c < 4; c++) {
    const low = at<f64>(c < 3 ? job.coordinates + c * job.rowBytes : job.field, slot);
    const front = pair(low),
      back = pair(low + line);
    const frontRise = sub(pair(low + layer), front),
      backRise = sub(pair(low + layer + line), back);
    const jets = fields + (c << 8);
    levelJets(
      mulAdd(front, frontRise, both(LOW)),
      mulAdd(back, backRise, both(LOW)),
      frontRise,
      backRise,
      jets,
    );
    levelJets(
      mulAdd(front, frontRise, both(HIGH)),
      mulAdd(back, backRise, both(HIGH)),
      frontRise,
      backRise,
      jets + 128,
    );
  }
  for (let q = 0; q < 4; q++) setSample(fields + (q << 6), 256, both(0.125), at<v128>(samples, SAMPLE * q));
}
