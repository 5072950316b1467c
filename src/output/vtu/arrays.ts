import type { Field } from "../../../stages/fields/index.js";
import { namedRegions, regionsOf } from "../../../stages/geometry/index.js";
import { entries, product } from "../../../stages/numerics/index.js";
import type { Results } from "../results.js";
import { fieldBatch } from "./field-batch.js";
import { cellFluxes, pointFluxes } from "./flux.js";
import { BATCH, batches, connectivity, latticeLister, type Piece } from "./piece.js";
import type { PointValues } from "./points.js";

export interface ArrayHeading {
  readonly section: "PointData" | "CellData" | "Points" | "Cells";
  readonly name: string;
  readonly type: "Float64" | "Float32" | "Int32" | "UInt8";
  readonly components?: number;
}

export interface DataArray extends ArrayHeading {
  /** In batches where that is possible, to spare memory. Each may overwrite the last. */
  readonly values: (piece: Piece, at: PointValues) => Iterable<ArrayBufferView>;
}

const HEXAHEDRON = 12;
const LAGRANGE_HEXAHEDRON = 72;

function* pointComponents(
  { layer }: Piece,
  at: PointValues,
  from: number,
  width: number,
): Generator<Float64Array> {
  const values = new Float64Array(width * BATCH);
  for (const [first, count] of batches(layer.pointCount)) {
    for (let n = 0; n < count; n++)
      for (let c = 0; c < width; c++) values[width * n + c] = at(first + n, from + c);
    yield values.subarray(0, width * count);
  }
}

function* errors(
  { layer }: Piece,
  at: PointValues,
  exact: Field,
  shiftAt: (point: number) => number,
): Generator<Float32Array> {
  const { positions, values, run } = fieldBatch([exact]);
  const error = new Float32Array(BATCH);
  for (const [first, count] of batches(layer.pointCount)) {
    for (let c = 0; c < 3; c++) for (let n = 0; n < count; n++) positions[c][n] = at(first + n, c);
    run(count);
    for (let n = 0; n < count; n++) error[n] = at(first + n, 3) - (values[0][n] - shiftAt(first + n));
    yield error.subarray(0, count);
  }
}

/** What is taken off the exact solution at each point: a constant in each floating body. */
function shiftsAt(piece: Piece, shifts: readonly number[]): (point: number) => number {
  const { floatingBodies, basis } = piece.solution.problem;
  if (floatingBodies.every(({ name }) => name === undefined)) return () => shifts[0] ?? 0;
  const [ofPoints, listPoints, list] = [
    new Float64Array(piece.layer.pointCount),
    latticeLister(piece),
    new Int32Array((piece.orders[1] + 1) ** 3),
  ];
  basis.mesh.grids.forEach(({ block, cells }, grid) => {
    const shift = shifts[floatingBodies.findIndex(({ holds }) => holds(block))] ?? 0;
    for (let cell = 0; cell < product(cells); cell++)
      for (const point of list.subarray(0, listPoints(grid, cell, list, 0))) ofPoints[point] = shift;
  });
  return (point) => ofPoints[point];
}

/** A value for each cell of the file, in order, from the number of the mesh's cell that holds it. */
function* byCell(
  { layer, cuts }: Piece,
  Type: new (length: number) => Float32Array | Int32Array | Uint8Array,
  valueOf: (cell: number) => number,
): Generator<ArrayBufferView> {
  const [parts, values] = [cuts ** 3, new Type(BATCH)];
  for (const [first, count] of batches(parts * layer.kinds.length)) {
    for (let n = 0; n < count; n++) values[n] = valueOf(Math.floor((first + n) / parts));
    yield values.subarray(0, count);
  }
}

const kinds = (piece: Piece): Iterable<ArrayBufferView> =>
  byCell(piece, Uint8Array, (cell) => piece.layer.kinds[cell]);

/** Each cell's region, by its place in the summary's list, from 1. */
function regionNumbers(piece: Piece): Iterable<ArrayBufferView> {
  const { solid, grids } = piece.solution.problem.basis.mesh;
  const named = namedRegions(solid);
  const numbers = regionsOf(solid).map(
    (_, region) => 1 + named.findIndex(({ pieces }) => pieces.includes(region)),
  );
  let grid = 0;
  return byCell(piece, Int32Array, (cell) => {
    while (cell >= piece.firstCells[grid + 1]) grid++;
    return numbers[solid.blocks[grids[grid].block].region ?? 0];
  });
}

/** The parts of a cell share its square evenly. */
function indicators(piece: Piece, ofCells: Readonly<Float64Array>): Iterable<ArrayBufferView> {
  const share = piece.cuts ** -1.5;
  return byCell(piece, Float32Array, (cell) => share * ofCells[cell]);
}

function offsets(piece: Piece): Iterable<ArrayBufferView> {
  const sizes = piece.orders.map((order) => (order / piece.cuts + 1) ** 3);
  let end = 0;
  return byCell(piece, Int32Array, (cell) => (end += sizes[piece.layer.kinds[cell]]));
}

function cellTypes(piece: Piece): Iterable<ArrayBufferView> {
  const types = piece.orders.map((order) => (order === piece.cuts ? HEXAHEDRON : LAGRANGE_HEXAHEDRON));
  return byCell(piece, Uint8Array, (cell) => types[piece.layer.kinds[cell]]);
}

/** The arrays of a file, in its order. */
export function dataArrays({
  solution,
  estimate,
  exactShift = 0,
  exactShifts = [exactShift],
}: Results): DataArray[] {
  const {
    form: { exact },
    basis,
  } = solution.problem;
  const array = (
    section: DataArray["section"],
    name: string,
    type: DataArray["type"],
    values: DataArray["values"],
    components?: number,
  ): DataArray => ({ section, name, type, components, values });
  return [
    array("PointData", "u", "Float64", (piece, at) => pointComponents(piece, at, 3, 1)),
    exact &&
      array("PointData", "error", "Float32", (piece, at) =>
        errors(piece, at, exact.value, shiftsAt(piece, exactShifts)),
      ),
    basis.degree > 1 ? array("PointData", "flux", "Float32", (piece) => [pointFluxes(piece)], 3) : undefined,
    array("CellData", "flux", "Float32", cellFluxes, 3),
    array("CellData", "kind", "UInt8", kinds),
    basis.mesh.solid.regions && array("CellData", "region", "Int32", regionNumbers),
    estimate &&
      array("CellData", "indicator", "Float32", (piece) => indicators(piece, entries(estimate.indicators))),
    array("Points", "Points", "Float64", (piece, at) => pointComponents(piece, at, 0, 3), 3),
    array("Cells", "connectivity", "Int32", connectivity),
    array("Cells", "offsets", "Int32", offsets),
    array("Cells", "types", "UInt8", cellTypes),
  ].filter((present) => present !== undefined);
}
