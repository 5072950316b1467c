// The one kernel behind the operator, loads, norms and samples: they differ only in their programs.

import { record } from "../../hybrid-mesh/kernels/records";
import { evaluate, STATE_ROW } from "../../numerics/kernels/host";
import { add, addPair, at, both, get, laneSum, mul, pair } from "../../numerics/kernels/simd";
import { evaluateField, integrateElement } from "./element";
import { mapBatch } from "./frame";
import { Batch, Fault, FIELD_ROW, Pass, READS_SLOPES, READS_STATE, READS_VALUE, WORK_ROWS } from "./records";
import { isAlone, listRuns, scatter } from "./restriction";
import { COEFFICIENTS, copyPairs, openWork, rowOf, Work } from "./work";

export function inputRow(work: Work, row: i32): usize {
  return rowOf(work, WORK_ROWS + row);
}

export function outputRow(work: Work, pass: Pass, row: i32): usize {
  return inputRow(work, FIELD_ROW + 4 * pass.components + pass.restored + row);
}

/** Fills the input rows that do not depend on the given field. */
export function enterBatch(work: Work, pass: Pass, batch: Batch): void {
  const points = batch.kind.points;
  mapBatch(work, pass, batch, inputRow(work, 0));
  for (let r = 0; r < pass.restored; r++)
    copyPairs(
      inputRow(work, FIELD_ROW + 4 * pass.components + r),
      at<v128>(pass.storage, batch.firstPoint * pass.restored + r * points),
      points,
    );
}

export function runProgram(work: Work, pass: Pass, batch: Batch): void {
  evaluate(inputRow(work, 0), outputRow(work, pass, 0), 2 * batch.kind.points, work.strideBytes);
}

function reportFault(work: Work, fault: Fault, row: usize, points: i32): void {
  let n = 0;
  while (n < 2 * points - 1 && isFinite(get<f64>(row, n))) n++;
  fault.found = 1;
  for (let c = 0; c <= STATE_ROW; c++)
    store<f64>(at<f64>(changetype<usize>(fault), 1 + c), get<f64>(inputRow(work, c), n));
}

function addSums(work: Work, pass: Pass, batch: Batch, sums: usize, fault: Fault): void {
  const counted = f64x2.replace_lane(both(1), 1, isAlone(batch) ? 0 : 1),
    points = batch.kind.points;
  for (let r = 0; r < pass.summed; r++) {
    const row = outputRow(work, pass, 4 * pass.tested + r);
    let total = both(0);
    for (let q = 0; q < points; q++) total = add(total, pair(row, q));
    if (!isFinite(laneSum(total)) && !fault.found) reportFault(work, fault, row, points);
    addPair(sums, r, mul(total, counted));
  }
}

/**
 * Task t has the batches from `starts[t]` up to the next. The tested outputs are added to `out`. The summed ones go
 * to a pair in `sums` for each task, or each batch, and the kept ones to `kept`, from point `firstKept` on.
 */
export function visitCells(
  task: i32,
  scratch: usize,
  pass: Pass,
  starts: usize,
  given: usize,
  out: usize,
  sums: usize,
  byBatch: bool,
  faults: usize,
  kept: usize,
  firstKept: i32,
): void {
  const work = openWork(scratch, pass.strideBytes);
  const value = (pass.reads & READS_VALUE) != 0,
    slopes = (pass.reads & READS_SLOPES) != 0;
  for (let b = get<i32>(starts, task); b < get<i32>(starts, task + 1); b++) {
    const batch = record<Batch>(pass.batches, b),
      kind = batch.kind;
    enterBatch(work, pass, batch);
    if (pass.components) listRuns(work, kind.given, batch);
    for (let c = 0; c < pass.components; c++)
      evaluateField(
        work,
        kind.given,
        batch,
        given + c * pass.givenBytes,
        inputRow(work, FIELD_ROW + 4 * c),
        value,
        slopes,
      );
    if (pass.reads & READS_STATE)
      copyPairs(inputRow(work, STATE_ROW), inputRow(work, FIELD_ROW), kind.points);
    runProgram(work, pass, batch);
    if (pass.tested && !(pass.components && kind.tested == kind.given)) listRuns(work, kind.tested, batch);
    for (let c = 0; c < pass.tested; c++) {
      integrateElement(
        work,
        kind.tested,
        batch,
        outputRow(work, pass, 4 * c),
        rowOf(work, COEFFICIENTS),
        pass.testsSlopes != 0,
      );
      scatter(work, batch, rowOf(work, COEFFICIENTS), out + c * pass.testedBytes);
    }
    if (pass.summed)
      addSums(
        work,
        pass,
        batch,
        at<v128>(sums, pass.summed * (byBatch ? b : task)),
        record<Fault>(faults, task),
      );
    for (let r = 0; r < pass.kept; r++)
      copyPairs(
        at<v128>(kept, (batch.firstPoint - firstKept) * pass.kept + r * kind.points),
        outputRow(work, pass, 4 * pass.tested + pass.summed + r),
        kind.points,
      );
  }
}
