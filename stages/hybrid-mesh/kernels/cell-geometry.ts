// Fields and the geometric map at the points of a cell's table.

import { fillRow, REGION_ROW, STATE_ROW } from "../../numerics/kernels/host";
import { at, both, div, dot3, get, minor, mul, mulAdd, pair, setPair } from "../../numerics/kernels/simd";
import { CellTable, JET, jetsOf, pairsOf, pointsOf, tabulateAt } from "./cell-table";
import { Cell, Grid, WHOLE_CELL } from "./records";

/** Which of the table's fields holds the solution, after x, y and z. */
export const SOLUTION = 3;

/** Sums a field's jets into field `index` of the table, about its first value, as `combine` does. */
export function combine(table: CellTable, field: usize, index: i32): usize {
  const out = jetsOf(table, table.fields, index);
  const functions = table.functions;
  const reference = get<f64>(field, get<i32>(table.slots, 0));
  const step = (<usize>table.pairs) << 6;
  const coefficients = table.coefficients,
    stop = at<v128>(coefficients, functions);
  for (let f = 0; f < functions; f++)
    setPair(coefficients, f, both(get<f64>(field, get<i32>(table.slots, f)) - reference));
  for (let q = 0; q < table.pairs; q++) {
    let value = both(0),
      d0 = value,
      d1 = value,
      d2 = value;
    for (let next = coefficients, jet = at<v128>(table.jets, JET * q); next < stop; next += 16, jet += step) {
      const coefficient = pair(next);
      value = mulAdd(value, coefficient, pair(jet, 0));
      d0 = mulAdd(d0, coefficient, pair(jet, 1));
      d1 = mulAdd(d1, coefficient, pair(jet, 2));
      d2 = mulAdd(d2, coefficient, pair(jet, 3));
    }
    setPair(out, JET * q, f64x2.add(value, both(reference)));
    setPair(out, JET * q + 1, d0);
    setPair(out, JET * q + 2, d1);
    setPair(out, JET * q + 3, d2);
  }
  return out;
}

/**
 * Tabulates a cell, or a side of it, with positions, measures and, on a side, outward normals.
 * A side's table has gradients only if it keeps the `whole` cell's functions.
 */
export function mapCell(
  table: CellTable,
  cell: Cell,
  coordinates: usize,
  rowBytes: usize,
  whole: bool,
): void {
  const pairs = pairsOf(cell);
  tabulateAt(table, cell, whole ? WHOLE_CELL : cell.side, pairs);
  let x = combine(table, coordinates, 0);
  let y = combine(table, coordinates + rowBytes, 1);
  let z = combine(table, coordinates + 2 * rowBytes, 2);
  for (let q = 0; q < pairs; q++, x += 64, y += 64, z += 64) {
    const inverse = at<v128>(table.inverse, 9 * q);
    for (let m = 0; m < 3; m++) {
      const u = m == 2 ? 1 : m + 2;
      const v = m == 0 ? 3 : m;
      setPair(inverse, 3 * m, minor(pair(y, u), pair(z, v), pair(z, u), pair(y, v)));
      setPair(inverse, 3 * m + 1, minor(pair(z, u), pair(x, v), pair(x, u), pair(z, v)));
      setPair(inverse, 3 * m + 2, minor(pair(x, u), pair(y, v), pair(y, u), pair(x, v)));
    }
    const determinant = dot3(
      pair(x, 1),
      pair(y, 1),
      pair(z, 1),
      pair(inverse, 0),
      pair(inverse, 1),
      pair(inverse, 2),
    );
    const element = cell.side == WHOLE_CELL ? determinant : setNormal(table, cell.side, q);
    const reciprocal = div(both(1), determinant);
    for (let e = 0; e < 9; e++) setPair(inverse, e, mul(pair(inverse, e), reciprocal));
    setPair(table.determinant, q, determinant);
    setPair(table.measure, q, mul(element, pair(pointsOf(cell), 4 * q + 3)));
    setPair(table.input, q, pair(x, 0));
    setPair(table.input, pairs + q, pair(y, 0));
    setPair(table.input, 2 * pairs + q, pair(z, 0));
  }
}

/** The side's cofactor is its normal times the element of area, which is returned. At a pole both are zero. */
function setNormal(table: CellTable, side: i32, q: i32): v128 {
  const cofactor = at<v128>(table.inverse, 9 * q + 3 * (side >> 1));
  const a = pair(cofactor, 0),
    b = pair(cofactor, 1),
    c = pair(cofactor, 2);
  const area = f64x2.sqrt(dot3(a, b, c, a, b, c));
  const scale = v128.and(div(both(side & 1 ? 1 : -1), area), f64x2.gt(area, both(0)));
  for (let m = 0; m < 3; m++) setPair(table.input, (3 + m) * table.pairs + q, mul(scale, pair(cofactor, m)));
  return area;
}

/** Turns the derivatives in a row of jets into the gradient in space. */
export function toGradients(table: CellTable, jet: usize): void {
  let inverse = table.inverse;
  for (const stop = at<v128>(jet, JET * table.pairs); jet < stop; jet += 64, inverse += 144) {
    const d0 = pair(jet, 1),
      d1 = pair(jet, 2),
      d2 = pair(jet, 3);
    setPair(jet, 1, dot3(d0, d1, d2, pair(inverse, 0), pair(inverse, 3), pair(inverse, 6)));
    setPair(jet, 2, dot3(d0, d1, d2, pair(inverse, 1), pair(inverse, 4), pair(inverse, 7)));
    setPair(jet, 3, dot3(d0, d1, d2, pair(inverse, 2), pair(inverse, 5), pair(inverse, 8)));
  }
}

/** Fills the input rows of the region and, from the solution's jets, of u. */
export function setMaterial(table: CellTable, grid: Grid, withState: bool): void {
  const pairs = table.pairs,
    jets = jetsOf(table, table.fields, SOLUTION);
  fillRow(table.input, REGION_ROW, (<usize>pairs) << 4, pairs, both(<f64>grid.region));
  for (let q = 0; withState && q < pairs; q++)
    setPair(table.input, STATE_ROW * pairs + q, pair(jets, JET * q));
}
