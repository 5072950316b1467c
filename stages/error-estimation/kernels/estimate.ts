// Takes the estimate's passes over the cells.

import { CellTable, openTable } from "../../hybrid-mesh/kernels/cell-table";
import {
  Cell,
  GENERAL_CELLS_PER_TASK,
  Grid,
  nodeSlot,
  plainStart,
  plainStop,
  record,
  Stretch,
} from "../../hybrid-mesh/kernels/records";
import { at, increase, set } from "../../numerics/kernels/simd";
import { evaluateDiffusion, Recovery, sampleCell, sampleTrilinear } from "./cell-samples";
import { Means, Neighbourhood, neighbourhoodOf, STEP, stepsAlong } from "./neighbours";
import { setMeans, squaredIndicator } from "./recovery";

const MEANS_PASS = 0;

/** Returns the cell's share of the pass's total: ∫∇u·K∇u in the first, the squared estimate in the second. */
function visit(
  pass: i32,
  job: Recovery,
  table: CellTable,
  grid: Grid,
  around: Neighbourhood,
  i: i32,
  j: i32,
  k: i32,
): f64 {
  const n0 = grid.n0,
    n1 = grid.n1;
  const index = i + n0 * (j + n1 * k);
  const means = record<Means>(job.means, around.firstMeans + index);
  if (pass == MEANS_PASS) return setMeans(job, table, means);
  const own = changetype<usize>(means),
    size = offsetof<Means>(),
    walls = around.walls,
    steps = table.spare;
  const jumps =
    (<i32>stepsAlong(job, own, i, n0, size, walls, j + n1 * k, steps)) |
    (<i32>stepsAlong(job, own, j, n1, size * n0, walls + 8, i + n0 * k, at<v128>(steps, STEP))) |
    (<i32>(
      stepsAlong(
        job,
        own,
        grid.firstLayer + k,
        grid.layers,
        size * n0 * n1,
        walls + 16,
        i + n0 * j,
        at<v128>(steps, 2 * STEP),
      )
    ));
  const square = squaredIndicator(job, table, means, steps);
  set<f64>(job.squares, around.firstCell + index, square);
  set<u8>(job.atJump, around.firstCell + index, <u8>jumps);
  return square;
}

export function recoverTrilinear(
  task: i32,
  scratch: usize,
  totals: usize,
  stretches: usize,
  job: Recovery,
  pass: i32,
): void {
  const stretch = record<Stretch>(stretches, task);
  const grid = stretch.grid;
  const around = neighbourhoodOf(job, grid);
  const table = openTable(scratch, 4, 8);
  table.pairs = 4;
  let total: f64 = 0,
    known = false;
  for (let k = stretch.start; k < stretch.stop; k++)
    for (let j = 0; j < grid.n1; j++)
      for (let i = plainStart(grid, j, k), stop = plainStop(grid, j, k); i < stop; i++) {
        sampleTrilinear(job, table, grid, nodeSlot(grid, i, j, k));
        if (!known) evaluateDiffusion(table);
        known = !job.varies;
        total += visit(pass, job, table, grid, around, i, j, k);
      }
  set<f64>(totals, task, total);
}

export function recoverCells(
  task: i32,
  scratch: usize,
  totals: usize,
  cells: usize,
  count: i32,
  mostPairs: i32,
  mostFunctions: i32,
  job: Recovery,
  pass: i32,
): void {
  const table = openTable(scratch, mostPairs, mostFunctions);
  for (let n = task * GENERAL_CELLS_PER_TASK; n < min(count, (task + 1) * GENERAL_CELLS_PER_TASK); n++) {
    const cell = record<Cell>(cells, n);
    sampleCell(job, table, cell);
    increase<f64>(
      totals,
      task,
      visit(pass, job, table, cell.grid, neighbourhoodOf(job, cell.grid), cell.i, cell.j, cell.k),
    );
  }
}
