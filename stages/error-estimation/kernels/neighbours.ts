// How a cell's means differ from its six neighbours': `stepsAround` of recovery.ts.

import { Grid, record } from "../../hybrid-mesh/kernels/records";
import { get, set } from "../../numerics/kernels/simd";
import { Recovery } from "./cell-samples";

/** A cell's centroid and mean gradient, then its material's mean and range. */
@unmanaged
export class Means {
  x: f64;
  y: f64;
  z: f64;
  dx: f64;
  dy: f64;
  dz: f64;
  material: f64;
  spread: f64;
}

/** Where a grid's cells stand among the means and among all cells. */
@unmanaged
export class Neighbourhood {
  firstMeans: i32;
  firstCell: i32;
  /** For each of the six sides, where the table of the cells across it starts. */
  walls: usize;
}

export function neighbourhoodOf(job: Recovery, grid: Grid): Neighbourhood {
  return record<Neighbourhood>(
    job.neighbourhoods,
    <i32>((changetype<usize>(grid) - job.grids) / offsetof<Grid>()),
  );
}

/* @inline */
function isJump(a: Means, b: Means): bool {
  // A smooth K leaves here, before the slow min and max.
  const spreads = a.spread + b.spread;
  if (abs(a.material - b.material) <= 4 * spreads && spreads <= 0.1 * a.material) return false;
  const scale = max(a.material, b.material);
  const wider = max(a.spread, b.spread);
  return (
    abs(a.material - b.material) > 4 * spreads + 1e-9 * scale ||
    (wider > 8 * min(a.spread, b.spread) && wider > 0.1 * scale)
  );
}

function fluxIn(cell: Means): f64 {
  return cell.material * sqrt(cell.dx * cell.dx + cell.dy * cell.dy + cell.dz * cell.dz);
}

/** A step is six pairs, position then gradient, with the lower neighbour in lane 0 and the upper in lane 1. */
export const STEP = 6;

function setSteps(own: usize, lower: usize, upper: usize, steps: usize): void {
  for (let n = 0; n < 48; n += 16) {
    const mine = v128.load(own + n);
    const down = f64x2.sub(v128.load(lower + n), mine),
      up = f64x2.sub(v128.load(upper + n), mine);
    store<v128>(steps + 2 * n, f64x2.shuffle(down, up, 0, 2), 0);
    store<v128>(steps + 2 * n, f64x2.shuffle(down, up, 1, 3), 16);
  }
}

/** Fills the empty `lane` by extrapolation from the other: quadratic if `second` lies evenly beyond, else linear. */
function extrapolate(own: usize, second: usize, lane: i32, steps: usize): void {
  let bend: f64 = 0,
    length: f64 = 0;
  for (let c = 0; c < 3; c++) {
    const step = get<f64>(steps, 2 * c + 1 - lane);
    const change = get<f64>(second, c) - get<f64>(own, c) - 2 * step;
    bend += change * change;
    length += step * step;
  }
  for (let n = 0; n < STEP; n++) {
    const step = get<f64>(steps, 2 * n + 1 - lane);
    set<f64>(
      steps,
      2 * n + lane,
      4 * bend < length ? get<f64>(second, n) - get<f64>(own, n) - 3 * step : -step,
    );
  }
}

/** A cell is its own neighbour where it has none. */
function across(job: Recovery, own: usize, wall: usize, index: i32): usize {
  const other = wall ? get<i32>(wall, index) : -1;
  return other < 0 ? own : job.means + <usize>other * offsetof<Means>();
}

/* @inline */
function differ(job: Recovery, a: usize, b: usize): bool {
  return job.varies && isJump(changetype<Means>(a), changetype<Means>(b));
}

/**
 * Sets the steps along an axis, for the cell at `position` of the block's `count`, whose means are `stride` bytes
 * from the next. `walls` are the axis's two, and `index` is the cell's place on them. Returns the least flux
 * in a neighbour behind a jump of K, or infinity.
 */
export function stepsAlong(
  job: Recovery,
  own: usize,
  position: i32,
  count: i32,
  stride: usize,
  walls: usize,
  index: i32,
  steps: usize,
): f64 {
  let lower = position > 0 ? own - stride : across(job, own, get<u32>(walls, 0), index);
  let upper = position < count - 1 ? own + stride : across(job, own, get<u32>(walls, 1), index);
  let flux = Infinity;
  if (differ(job, own, lower)) {
    flux = fluxIn(changetype<Means>(lower));
    lower = own;
  }
  if (differ(job, own, upper)) {
    flux = min(flux, fluxIn(changetype<Means>(upper)));
    upper = own;
  }
  setSteps(own, lower, upper, steps);
  if (lower == own && upper != own)
    extrapolate(
      own,
      position < count - 2 && !differ(job, upper, upper + stride) ? upper + stride : own,
      0,
      steps,
    );
  else if (upper == own && lower != own)
    extrapolate(own, position > 1 && !differ(job, lower, lower - stride) ? lower - stride : own, 1, steps);
  return flux;
}
