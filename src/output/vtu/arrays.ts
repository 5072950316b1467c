import type { Field } from "../../../stages/fields/index.js";
import { entries } from "../../../stages/numerics/index.js";
import type { Results } from "../results.js";
import { fieldBatch } from "./field-batch.js";
import { fluxes } from "./flux.js";
import { batches, cellBatches, type Piece } from "./piece.js";

export interface ArrayHeading {
  readonly section: "PointData" | "CellData" | "Points" | "Cells";
  readonly name: string;
  readonly type: "Float64" | "Float32" | "Int32" | "UInt8";
  readonly components?: number;
}

export interface DataArray extends ArrayHeading {
  /** A batch at a time, so that no array is ever whole in memory. */
  readonly values: (piece: Piece) => Iterable<ArrayBufferView>;
}

const HEXAHEDRON = 12;
const LAGRANGE_HEXAHEDRON = 72;

function* pointComponents({ pointCount, at }: Piece, from: number, width: number): Generator<Float64Array> {
  for (const [first, count] of batches(pointCount)) {
    const values = new Float64Array(width * count);
    for (let n = 0; n < count; n++)
      for (let c = 0; c < width; c++) values[width * n + c] = at(first + n, from + c);
    yield values;
  }
}

function* errors({ pointCount, at }: Piece, exact: Field, shift: number): Generator<Float32Array> {
  const { positions, values, run } = fieldBatch([exact]);
  for (const [first, count] of batches(pointCount)) {
    for (let c = 0; c < 3; c++) for (let n = 0; n < count; n++) positions[c][n] = at(first + n, c);
    run(count);
    const error = new Float32Array(count);
    for (let n = 0; n < count; n++) error[n] = at(first + n, 3) - (values[0][n] - shift);
    yield error;
  }
}

function* singlePrecision(values: Readonly<Float64Array>): Generator<Float32Array> {
  for (const [first, count] of batches(values.length))
    yield new Float32Array(values.subarray(first, first + count));
}

function* connectivity(piece: Piece): Generator<ArrayBufferView> {
  for (const batch of cellBatches(piece)) yield batch.connectivity;
}

function* offsets({ layer: { kinds, order } }: Piece): Generator<Int32Array> {
  const sizes = [8, (order + 1) ** 3];
  let end = 0;
  for (const [first, count] of batches(kinds.length)) {
    const ends = new Int32Array(count);
    for (let n = 0; n < count; n++) ends[n] = end += sizes[kinds[first + n]];
    yield ends;
  }
}

const cellTypes = ({ layer }: Piece): Uint8Array[] => [
  layer.kinds.map((kind) => (kind === 1 ? LAGRANGE_HEXAHEDRON : HEXAHEDRON)),
];

/** The arrays of a file, in its order. */
export function dataArrays({ solution, estimate, exactShift = 0 }: Results): DataArray[] {
  const { diffusion, exact } = solution.problem.form;
  const array = (
    section: DataArray["section"],
    name: string,
    type: DataArray["type"],
    values: DataArray["values"],
    components?: number,
  ): DataArray => ({ section, name, type, components, values });
  return [
    array("PointData", "u", "Float64", (piece) => pointComponents(piece, 3, 1)),
    exact && array("PointData", "error", "Float32", (piece) => errors(piece, exact.value, exactShift)),
    array("CellData", "flux", "Float32", (piece) => fluxes(piece, diffusion), 3),
    array("CellData", "kind", "UInt8", ({ layer }) => [layer.kinds]),
    estimate &&
      array("CellData", "indicator", "Float32", () => singlePrecision(entries(estimate.indicators))),
    array("Points", "Points", "Float64", (piece) => pointComponents(piece, 0, 3), 3),
    array("Cells", "connectivity", "Int32", connectivity),
    array("Cells", "offsets", "Int32", offsets),
    array("Cells", "types", "UInt8", cellTypes),
  ].filter((present) => present !== undefined);
}
