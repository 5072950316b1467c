// The functions of any cell at the points of any rule: what cell-functions.ts and cell-map.ts state plainly.
// Points go two at a time. A "jet" is four pairs: a value and its three derivatives.

import { INPUT_ROWS } from "../../numerics/kernels/host";
import { addPair, at, both, div, get, mul, mulAdd, pair, set, setPair } from "../../numerics/kernels/simd";
import { ALONG, Cell, NO_AXIS, nodeSlot, record, touchesLine, Trace, WHOLE_CELL } from "./records";

export const JET = 4;
export const POINT_ROWS = 164;
/** Rows for the values and slopes of the splines along one parameter: enough for degree 23. */
const SPLINE_ROWS = 48;

/** A thread's tables for the cell in hand; they follow this header in its scratch memory. */
@unmanaged
export class CellTable {
  pairs: i32;
  functions: i32;
  slots: usize;
  /** A field's coefficient for each function, in both lanes. */
  coefficients: usize;
  /** For each function, a jet at each pair of points. */
  jets: usize;
  /** As large again, for a kernel's own use. */
  spare: usize;
  /** The jets of x, y, z and one more field. */
  fields: usize;
  /** ∇ξₘ, nine entries at each pair. */
  inverse: usize;
  /** The rule's weight times the element of volume or area. */
  measure: usize;
  determinant: usize;
  /** Rows x, y, z, nx, ny, nz; then the rows of the coefficients. */
  input: usize;
  output: usize;
  splines: usize;
}

export function openTable(scratch: usize, mostPairs: i32, mostFunctions: i32): CellTable {
  const table = changetype<CellTable>(scratch);
  const rows = scratch + 128;
  table.fields = rows;
  table.inverse = at<v128>(rows, 16 * mostPairs);
  table.measure = at<v128>(rows, 25 * mostPairs);
  table.determinant = at<v128>(rows, 26 * mostPairs);
  table.input = at<v128>(rows, 27 * mostPairs);
  table.output = at<v128>(table.input, <i32>INPUT_ROWS * mostPairs);
  table.splines = at<v128>(rows, (POINT_ROWS - 2 * SPLINE_ROWS - JET) * mostPairs);
  table.jets = at<v128>(rows, POINT_ROWS * mostPairs);
  table.spare = at<v128>(table.jets, JET * mostPairs * mostFunctions);
  table.coefficients = at<v128>(table.spare, JET * mostPairs * mostFunctions);
  table.slots = at<v128>(table.coefficients, mostFunctions);
  return table;
}

export function jetsOf(table: CellTable, base: usize, index: i32): usize {
  return at<v128>(base, JET * table.pairs * index);
}

export function pointsOf(cell: Cell): usize {
  return cell.rule + 16;
}

/** Evaluates the splines of the cell's span along an axis, by Horner's rule; returns the first one's index. */
function tabulateSplines(
  table: CellTable,
  cell: Cell,
  axis: i32,
  degree: i32,
  spans: usize,
  out: usize,
): i32 {
  if (axis == NO_AXIS) {
    for (let q = 0; q < table.pairs; q++) {
      setPair(out, 2 * q, both(1));
      setPair(out, 2 * q + 1, both(0));
    }
    return 0;
  }
  const width = degree + 1;
  const index = axis == 0 ? cell.i : axis == 1 ? cell.j : cell.k + cell.grid.firstLayer;
  const span = at<f64>(spans, index * (1 + width * width));
  for (let r = 0; r < width; r++) {
    const polynomial = at<f64>(span, 1 + r * width);
    for (let q = 0; q < table.pairs; q++, out += 32) {
      const t = pair(pointsOf(cell), 4 * q + axis);
      let slope = v128.load_splat<f64>(at<f64>(polynomial, degree));
      let value = mulAdd(v128.load_splat<f64>(at<f64>(polynomial, degree - 1)), slope, t);
      for (let k = degree - 2; k >= 0; k--) {
        slope = mulAdd(value, slope, t);
        value = mulAdd(v128.load_splat<f64>(at<f64>(polynomial, k)), value, t);
      }
      setPair(out, 0, value);
      setPair(out, 1, slope);
    }
  }
  return <i32>load<f64>(span);
}

/** The jets of factor × the blend that is 1 at these ends. */
function tabulateBlend(
  table: CellTable,
  cell: Cell,
  end0: i32,
  end1: i32,
  end2: i32,
  factor: f64,
  out: usize,
): void {
  const slope0 = both(end0 == ALONG ? 0 : factor * <f64>(2 * end0 - 1));
  const slope1 = both(end1 == ALONG ? 0 : <f64>(2 * end1 - 1));
  const slope2 = both(end2 == ALONG ? 0 : <f64>(2 * end2 - 1));
  const start0 = both(end0 == 1 ? 0 : factor);
  const start1 = both(end1 == 1 ? 0 : 1);
  const start2 = both(end2 == 1 ? 0 : 1);
  for (let q = 0, point = pointsOf(cell); q < table.pairs; q++, point += 64, out += 64) {
    const hat0 = mulAdd(start0, slope0, pair(point, 0));
    const hat1 = mulAdd(start1, slope1, pair(point, 1));
    const hat2 = mulAdd(start2, slope2, pair(point, 2));
    setPair(out, 0, mul(hat0, mul(hat1, hat2)));
    setPair(out, 1, mul(slope0, mul(hat1, hat2)));
    setPair(out, 2, mul(hat0, mul(slope1, hat2)));
    setPair(out, 3, mul(hat0, mul(hat1, slope2)));
  }
}

/** Divides a jet by the weight function, whose derivatives along the two parameters are summed on the way. */
function divideByWeight(table: CellTable, trace: Trace, net: usize, a: usize, b: usize, jets: usize): void {
  const step = table.pairs << 5;
  for (let q = 0; q < table.pairs; q++, a += 32, b += 32, jets += 64) {
    let total = both(0),
      alongA = total,
      alongB = total;
    for (let r = 0; r <= trace.degreeA; r++) {
      let value = both(0),
        slope = value;
      for (let s = 0; s <= trace.degreeB; s++) {
        const weight = v128.load_splat<f64>(at<f64>(net, r * trace.columns + s));
        value = mulAdd(value, weight, pair(b + s * step, 0));
        slope = mulAdd(slope, weight, pair(b + s * step, 1));
      }
      total = mulAdd(total, value, pair(a + r * step, 0));
      alongA = mulAdd(alongA, value, pair(a + r * step, 1));
      alongB = mulAdd(alongB, slope, pair(a + r * step, 0));
    }
    const reciprocal = div(both(1), total);
    for (let m = 0; m < JET; m++) setPair(jets, m, mul(pair(jets, m), reciprocal));
    const fall = f64x2.neg(mul(pair(jets, 0), reciprocal));
    addPair(jets, 1 + trace.axisA, mul(fall, alongA));
    if (trace.axisB != NO_AXIS) addPair(jets, 1 + trace.axisB, mul(fall, alongB));
  }
}

/** Appends w·Bᵣ·Bₛ × (blend / W) for each pair of the trace's splines on the cell. */
function tabulateTrace(table: CellTable, cell: Cell, trace: Trace): void {
  const pairs = table.pairs;
  const splinesA = table.splines;
  const splinesB = at<v128>(splinesA, SPLINE_ROWS * pairs);
  const shared = at<v128>(splinesB, SPLINE_ROWS * pairs);
  const firstA = tabulateSplines(table, cell, trace.axisA, trace.degreeA, trace.tableA, splinesA);
  const first =
    firstA * trace.columns + tabulateSplines(table, cell, trace.axisB, trace.degreeB, trace.tableB, splinesB);
  tabulateBlend(table, cell, trace.end0, trace.end1, trace.end2, <f64>trace.sign, shared);
  divideByWeight(table, trace, at<f64>(trace.weights, first), splinesA, splinesB, shared);
  const alongA = 1 + trace.axisA;
  // An edge has no second parameter, and adds its zero slope to the value.
  const alongB = 1 + trace.axisB;
  for (let r = 0; r <= trace.degreeA; r++)
    for (let s = 0; s <= trace.degreeB; s++) {
      const index = first + r * trace.columns + s;
      const weight = both(get<f64>(trace.weights, index));
      let out = jetsOf(table, table.jets, table.functions);
      set<i32>(table.slots, table.functions++, trace.offset + index);
      let a = at<v128>(splinesA, 2 * pairs * r),
        b = at<v128>(splinesB, 2 * pairs * s),
        common = shared;
      for (const stop = at<v128>(out, JET * pairs); out < stop; out += 64, common += 64, a += 32, b += 32) {
        const valueA = mul(weight, pair(a, 0));
        const product = mul(valueA, pair(b, 0));
        const blend = pair(common, 0);
        setPair(out, 0, mul(product, blend));
        setPair(out, 1, mul(product, pair(common, 1)));
        setPair(out, 2, mul(product, pair(common, 2)));
        setPair(out, 3, mul(product, pair(common, 3)));
        addPair(out, alongA, mul(mul(weight, pair(a, 1)), mul(pair(b, 0), blend)));
        addPair(out, alongB, mul(valueA, mul(pair(b, 1), blend)));
      }
    }
}

function touches(cell: Cell, trace: Trace): bool {
  return (
    (trace.end0 == ALONG || cell.i == trace.end0 * (cell.grid.n0 - 1)) &&
    touchesLine(cell.grid, trace, cell.j, cell.k)
  );
}

function isOpposite(side: i32, end0: i32, end1: i32, end2: i32): bool {
  return side != WHOLE_CELL && (side < 2 ? end0 : side < 4 ? end1 : end2) == 1 - (side & 1);
}

/** How often the traces leave a corner's own hat in the sum. */
function cornerCount(cell: Cell, end0: i32, end1: i32, end2: i32): i32 {
  let count = 1;
  for (let t = 0; t < cell.grid.traceCount; t++) {
    const trace = record<Trace>(cell.grid.traces, t);
    if (trace.end0 != 1 - end0 && trace.end1 != 1 - end1 && trace.end2 != 1 - end2 && touches(cell, trace))
      count -= trace.sign;
  }
  return count;
}

/**
 * Lists the cell's slots, and tabulates their functions at `pairs` of the rule's points.
 * With a `side`, functions that lie opposite it are left out: they vanish there.
 */
export function tabulateAt(table: CellTable, cell: Cell, side: i32, pairs: i32): void {
  const grid = cell.grid;
  table.pairs = pairs;
  table.functions = 0;
  for (let t = 0; t < grid.traceCount; t++) {
    const trace = record<Trace>(grid.traces, t);
    if (touches(cell, trace) && !isOpposite(side, trace.end0, trace.end1, trace.end2))
      tabulateTrace(table, cell, trace);
  }
  for (let corner = 0; corner < 8; corner++) {
    const end0 = corner & 1,
      end1 = (corner >> 1) & 1,
      end2 = corner >> 2;
    if (isOpposite(side, end0, end1, end2)) continue;
    const count = cornerCount(cell, end0, end1, end2);
    if (count == 0) continue;
    tabulateBlend(table, cell, end0, end1, end2, <f64>count, jetsOf(table, table.jets, table.functions));
    set<i32>(table.slots, table.functions++, nodeSlot(grid, cell.i + end0, cell.j + end1, cell.k + end2));
  }
}

export function pairsOf(cell: Cell): i32 {
  return <i32>load<f64>(cell.rule);
}
