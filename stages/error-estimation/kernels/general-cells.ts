// A solution's integrals over enhanced cells and over the sides on the boundary.

import { row, timesDiffusion } from "../../assembly/kernels/coefficients";
import { combine, mapCell, SOLUTION, toGradients } from "../../hybrid-mesh/kernels/cell-geometry";
import { CellTable, JET, jetsOf, openTable } from "../../hybrid-mesh/kernels/cell-table";
import { Cell, GENERAL_CELLS_PER_TASK, record } from "../../hybrid-mesh/kernels/records";
import { evaluate } from "../../numerics/kernels/host";
import {
  add,
  at,
  both,
  dot3,
  get,
  laneSum,
  mul,
  mulAdd,
  pair,
  set,
  setPair,
  sub,
} from "../../numerics/kernels/simd";
import { addPoint, clearRunning, closeBatch, Sums } from "./integrands";

/** Evaluates the program on a mapped cell, and returns the solution's values with its gradients in space. */
function sampleSolution(table: CellTable, field: usize): usize {
  const jets = combine(table, field, SOLUTION);
  toGradients(table, jets);
  evaluate(table.input, table.output, 2 * table.pairs, (<usize>table.pairs) << 4);
  return jets;
}

export function measureCells(
  task: i32,
  scratch: usize,
  results: usize,
  cells: usize,
  count: i32,
  mostPairs: i32,
  mostFunctions: i32,
  coordinates: usize,
  rowBytes: usize,
  field: usize,
  diffusion: i32,
): void {
  const table = openTable(scratch, mostPairs, mostFunctions);
  const running = table.spare;
  clearRunning(running);
  for (let n = task * GENERAL_CELLS_PER_TASK; n < min(count, (task + 1) * GENERAL_CELLS_PER_TASK); n++) {
    mapCell(table, record<Cell>(cells, n), coordinates, rowBytes, true);
    const stride = (<usize>table.pairs) << 4;
    for (let q = 0, jet = sampleSolution(table, field); q < table.pairs; q++, jet += 64)
      addPoint(
        running,
        diffusion,
        at<v128>(table.output, q),
        stride,
        pair(table.measure, q),
        pair(jet),
        pair(jet, 1),
        pair(jet, 2),
        pair(jet, 3),
      );
    closeBatch(
      record<Sums>(results, task),
      running,
      diffusion,
      table.input,
      table.output,
      2 * table.pairs,
      stride,
    );
  }
}

/** Each side's area, and ∫u or, with a program of two rows, ∫(value − coefficient·u). */
export function measureSides(
  task: i32,
  scratch: usize,
  results: usize,
  cells: usize,
  count: i32,
  mostPairs: i32,
  mostFunctions: i32,
  coordinates: usize,
  rowBytes: usize,
  field: usize,
  natural: bool,
): void {
  const table = openTable(scratch, mostPairs, mostFunctions);
  for (let n = task * GENERAL_CELLS_PER_TASK; n < min(count, (task + 1) * GENERAL_CELLS_PER_TASK); n++) {
    mapCell(table, record<Cell>(cells, n), coordinates, rowBytes, false);
    const jets = combine(table, field, SOLUTION),
      stride = (<usize>table.pairs) << 4;
    if (natural) evaluate(table.input, table.output, 2 * table.pairs, stride);
    let area = both(0),
      integral = area;
    for (let q = 0; q < table.pairs; q++) {
      const value = pair(jets, JET * q),
        point = at<v128>(table.output, q);
      area = add(area, pair(table.measure, q));
      integral = mulAdd(
        integral,
        pair(table.measure, q),
        natural ? sub(pair(point), mul(row(point, 1, stride), value)) : value,
      );
    }
    set<f64>(results, 2 * n, laneSum(area));
    set<f64>(results, 2 * n + 1, laneSum(integral));
  }
}

/** ∫N and ∫K∇u·n N over each side, for each function N of its cell, from the offsets in `start`. */
export function weighSideFluxes(
  task: i32,
  scratch: usize,
  cells: usize,
  count: i32,
  mostPairs: i32,
  mostFunctions: i32,
  coordinates: usize,
  rowBytes: usize,
  field: usize,
  diffusion: i32,
  start: usize,
  integrals: usize,
): void {
  const table = openTable(scratch, mostPairs, mostFunctions);
  const flux = table.spare,
    outflows = at<v128>(flux, 3);
  for (let n = task * GENERAL_CELLS_PER_TASK; n < min(count, (task + 1) * GENERAL_CELLS_PER_TASK); n++) {
    mapCell(table, record<Cell>(cells, n), coordinates, rowBytes, true);
    const stride = (<usize>table.pairs) << 4;
    for (let q = 0, jet = sampleSolution(table, field); q < table.pairs; q++, jet += 64) {
      timesDiffusion(
        diffusion > 1,
        at<v128>(table.output, q),
        stride,
        pair(table.measure, q),
        pair(jet, 1),
        pair(jet, 2),
        pair(jet, 3),
        flux,
      );
      const point = at<v128>(table.input, q);
      setPair(
        outflows,
        q,
        dot3(
          pair(flux),
          pair(flux, 1),
          pair(flux, 2),
          row(point, 3, stride),
          row(point, 4, stride),
          row(point, 5, stride),
        ),
      );
    }
    for (let f = 0; f < table.functions; f++) {
      let mass = both(0),
        outflow = mass;
      for (let q = 0; q < table.pairs; q++) {
        const value = pair(jetsOf(table, table.jets, f), JET * q);
        mass = mulAdd(mass, value, pair(table.measure, q));
        outflow = mulAdd(outflow, value, pair(outflows, q));
      }
      set<f64>(integrals, 2 * (get<i32>(start, n) + f), laneSum(mass));
      set<f64>(integrals, 2 * (get<i32>(start, n) + f) + 1, laneSum(outflow));
    }
  }
}
