// What a jump of K inside a cell adds to its error: `squaredKink` of recovery.ts.

import { CellTable, JET, jetsOf, pointsOf } from "../../hybrid-mesh/kernels/cell-table";
import { Cell } from "../../hybrid-mesh/kernels/records";
import {
  add,
  at,
  both,
  div,
  dot3,
  laneSum,
  mul,
  mulAdd,
  pair,
  setPair,
  sub,
} from "../../numerics/kernels/simd";
import { energyOf, GRADIENT, materialAt, MEASURE, Recovery, SAMPLE, setSample } from "./cell-samples";

/** Puts the material's first moments in the cell's coordinates where the solution's slopes were. */
function setMoments(job: Recovery, table: CellTable, cell: Cell): void {
  for (let axis = 0; axis < 3; axis++) {
    let moment = both(0);
    for (let q = 0, point = pointsOf(cell); q < table.pairs; q++, point += 64)
      moment = mulAdd(
        moment,
        mul(pair(point, 3), sub(pair(point, axis), both(0.5))),
        materialAt(job, table, q),
      );
    for (let q = 0; q < table.pairs; q++)
      setPair(jetsOf(table, table.fields, 3), JET * q + 1 + axis, both(laneSum(moment)));
  }
}

function harmonicMean(job: Recovery, table: CellTable): f64 {
  let volume = both(0),
    resistance = volume;
  for (let q = 0; q < table.pairs; q++) {
    const measure = pair(table.inverse, SAMPLE * q + MEASURE);
    volume = add(volume, measure);
    resistance = add(resistance, div(measure, materialAt(job, table, q)));
  }
  return laneSum(volume) / laneSum(resistance);
}

export function squaredKink(
  job: Recovery,
  table: CellTable,
  cell: Cell,
  material: f64,
  nearbyFlux: f64,
): f64 {
  setMoments(job, table, cell);
  const harmonic = harmonicMean(job, table);
  const least = both(min(harmonic, material)),
    most = both(max(harmonic, material));
  const normal = table.spare;
  let total = both(0);
  for (let q = 0, sample = table.inverse; q < table.pairs; q++, sample += 16 * SAMPLE) {
    setSample(at<v128>(table.fields, JET * q), (<usize>table.pairs) << 6, both(0), normal);
    let x = pair(normal, GRADIENT),
      y = pair(normal, GRADIENT + 1),
      z = pair(normal, GRADIENT + 2);
    const length = f64x2.sqrt(dot3(x, y, z, x, y, z));
    const scale = v128.and(div(both(1), length), f64x2.gt(length, both(0)));
    x = mul(scale, x);
    y = mul(scale, y);
    z = mul(scale, z);
    const slope = f64x2.abs(
      dot3(x, y, z, pair(sample, GRADIENT), pair(sample, GRADIENT + 1), pair(sample, GRADIENT + 2)),
    );
    const flux = f64x2.pmin(f64x2.pmax(both(nearbyFlux), mul(least, slope)), mul(most, slope));
    const error = sub(div(flux, materialAt(job, table, q)), slope);
    total = mulAdd(total, mul(pair(sample, MEASURE), mul(error, error)), energyOf(job, table, q, x, y, z));
  }
  return laneSum(total);
}
