// Between a field and the coefficients of two cells. A cell's slots are runs of neighbours: lines of its nodes, then
// rows of its traces' nets. A run is three integers, its first slot in each lane and its length; length 0 ends the list.

import { Grid, nodeSlot, record, Trace } from "../../hybrid-mesh/kernels/records";
import { at, get, increase, set, sub } from "../../numerics/kernels/simd";
import { Batch, Element, Term } from "./records";
import { rowOf, RUNS, Work } from "./work";

const RUN_BYTES = 12;

export function gridOf(element: Element, batch: Batch, lane: i32): Grid {
  return record<Grid>(element.grids, lane ? batch.grid1 : batch.grid0);
}

export function isAlone(batch: Batch): bool {
  return batch.grid0 == batch.grid1 && batch.cell0 == batch.cell1;
}

/** A cell's index along an axis of its block. */
export function indexAlong(element: Element, batch: Batch, lane: i32, axis: i32): i32 {
  const grid = gridOf(element, batch, lane),
    p = element.degree;
  const cell = lane ? batch.cell1 : batch.cell0,
    line = cell / (grid.n0 / p);
  if (axis == 0) return cell - line * (grid.n0 / p);
  return axis == 1 ? line % (grid.n1 / p) : line / (grid.n1 / p) + grid.firstLayer / p;
}

/** A cell's row in a trace's table of splines: the index of the first, then their polynomials. */
export function spanOf(table: usize, degree: i32, index: i32): usize {
  return at<f64>(table, index * (1 + (degree + 1) * (degree + 1)));
}

function firstAlong(element: Element, batch: Batch, lane: i32, axis: i32, degree: i32, table: usize): i32 {
  if (degree == 0) return 0;
  const index = indexAlong(element, batch, lane, axis);
  return <i32>load<f64>(spanOf(table, degree, index));
}

/** The place of the cell's first coefficient in a trace's net. */
export function firstInNet(element: Element, batch: Batch, lane: i32, trace: Trace): i32 {
  return (
    firstAlong(element, batch, lane, trace.axisA, trace.degreeA, trace.tableA) * trace.columns +
    firstAlong(element, batch, lane, trace.axisB, trace.degreeB, trace.tableB)
  );
}

export function listRuns(work: Work, element: Element, batch: Batch): void {
  const p = element.degree;
  for (let lane = 0; lane < 2; lane++) {
    const grid = gridOf(element, batch, lane);
    const cell = <u32>(p * (lane ? batch.cell1 : batch.cell0)),
      line = cell / <u32>grid.n0,
      layer = (p * line) / <u32>grid.n1;
    const first = nodeSlot(grid, cell - line * grid.n0, p * line - layer * grid.n1, p * layer),
      pitch = grid.pitch,
      plane = pitch * (grid.n1 + 1);
    let run = rowOf(work, RUNS);
    for (let k = 0; k <= p; k++)
      for (let j = 0, slot = first + k * plane; j <= p; j++, slot += pitch, run += RUN_BYTES) {
        set<i32>(run, lane, slot);
        set<i32>(run, 2, p + 1);
      }
    for (let t = 0; t < element.termCount; t++) {
      const trace = record<Trace>(grid.traces, record<Term>(element.terms, t).trace);
      const start = trace.offset + firstInNet(element, batch, lane, trace);
      for (let r = 0; r <= trace.degreeA; r++, run += RUN_BYTES) {
        set<i32>(run, lane, start + r * trace.columns);
        set<i32>(run, 2, trace.degreeB + 1);
      }
    }
    set<i32>(run, 2, 0);
  }
}

/* @inline */
export function lanes(a: usize, b: usize): v128 {
  return v128.load64_lane(b, v128.load64_zero(a), 1);
}

/**
 * Copies the coefficients less one of them, which is returned. The functions sum to 1, so a constant then has no
 * slope whatever the rounding. The last run's first slot always holds an unknown.
 */
export function gather(work: Work, element: Element, field: usize, to: usize): v128 {
  const runs = rowOf(work, RUNS);
  let last = runs;
  if (element.termCount) while (get<i32>(last + RUN_BYTES, 2)) last += RUN_BYTES;
  const reference = lanes(at<f64>(field, get<i32>(last, 0)), at<f64>(field, get<i32>(last, 1)));
  for (let run = runs, length = get<i32>(run, 2); length; run += RUN_BYTES, length = get<i32>(run, 2)) {
    let a = at<f64>(field, get<i32>(run, 0)),
      b = at<f64>(field, get<i32>(run, 1));
    for (const stop = at<v128>(to, length); to < stop; to += 16, a += 8, b += 8)
      v128.store(to, sub(lanes(a, b), reference));
  }
  return reference;
}

export function scatter(work: Work, batch: Batch, from: usize, field: usize): void {
  const both = !isAlone(batch);
  let run = rowOf(work, RUNS);
  for (let length = get<i32>(run, 2); length; run += RUN_BYTES, length = get<i32>(run, 2)) {
    let a = at<f64>(field, get<i32>(run, 0)),
      b = at<f64>(field, get<i32>(run, 1));
    for (const stop = at<v128>(from, length); from < stop; from += 16, a += 8, b += 8) {
      increase<f64>(a, 0, load<f64>(from));
      if (both) increase<f64>(b, 0, load<f64>(from, 8));
    }
  }
}

/** Writes each function's slot in the two lanes. */
export function listSlots(work: Work, to: usize): void {
  let run = rowOf(work, RUNS);
  for (let length = get<i32>(run, 2); length; run += RUN_BYTES, length = get<i32>(run, 2))
    for (let i = 0; i < length; i++, to += 8) {
      set<i32>(to, 0, get<i32>(run, 0) + i);
      set<i32>(to, 1, get<i32>(run, 1) + i);
    }
}

/** Reads the end of each run in two fields. So short a loop has many reads from memory under way at once. */
export function prefetch(work: Work, a: usize, b: usize): void {
  let run = rowOf(work, RUNS),
    seen = 0;
  for (let length = get<i32>(run, 2); length; run += RUN_BYTES, length = get<i32>(run, 2)) {
    const offset = at<f64>(0, get<i32>(run, 1) + length - 1);
    seen |= load<i32>(a + offset) | load<i32>(b + offset);
  }
  set<i32>(run, 0, seen);
}
