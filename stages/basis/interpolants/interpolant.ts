import { evaluator, toField, type Coefficient, type Parameters } from "../../fields/index.js";
import {
  cellFunctions,
  combine,
  nodeSlot,
  type Cell,
  type CellFunction,
  type HybridMesh,
} from "../../hybrid-mesh/index.js";
import {
  entries,
  invalidInput,
  orThrow,
  raise,
  showPoint,
  triple,
  type Point,
  type ReadonlyArrayView,
} from "../../numerics/index.js";
import type { HybridBasis } from "../hybrid-basis.js";

export interface InterpolationOptions {
  /** The function to interpolate. */
  readonly of: Coefficient;
  readonly parameters?: Parameters;
}

/** A function's value at a point of a cell's [0, 1]³, with its gradient in those coordinates. */
export type CellwiseFunction = (cell: Cell, point: Point) => Omit<CellFunction, "slot">;

/** A function given cell by cell, as it need not lie in the discrete space. */
export interface Interpolant extends InterpolationOptions {
  readonly mesh: HybridMesh;
  /** On the enhanced cells. */
  readonly onLayer: CellwiseFunction;
  /** A field that holds on the trilinear cells. Without it the interpolant is defined on the layer alone. */
  readonly coefficients?: ReadonlyArrayView;
}

/** The paper's interpolants are made for its own element. */
export const meshAtDegreeOne = ({ mesh, degree }: HybridBasis): HybridMesh =>
  degree === 1
    ? mesh
    : raise(
        invalidInput("degree", degree, "the interpolants are defined at degree 1 only: use hybridBasis()"),
      );

export type Sampler = (position: Point) => number;

/** The function to interpolate; it raises where that is not finite. */
export function samplerOf({ of, parameters }: InterpolationOptions): Sampler {
  const valueAt = evaluator(orThrow(toField(of, { place: "of", parameters })));
  return (position) => {
    const value = valueAt(...position, 0, 0, 0);
    if (Number.isFinite(value)) return value;
    const message = `the function is ${value} at ${showPoint(position)}: it must be finite on the whole solid`;
    return raise(invalidInput("of", value, message));
  };
}

/** The field with the function's value at every vertex, those on curved faces included, and 0 in other slots. */
export function vertexValues({ grids, slots, coordinates }: HybridMesh, sample: Sampler): Float64Array {
  const values = new Float64Array(slots);
  for (const grid of grids)
    for (let k = 0; k <= grid.cells[2]; k++)
      for (let j = 0; j <= grid.cells[1]; j++)
        for (let i = 0; i <= grid.cells[0]; i++) {
          const slot = nodeSlot(grid, i, j, k);
          values[slot] = sample(triple((c) => coordinates.get(c, slot)));
        }
  return values;
}

/** A field of the mesh's space, cell by cell. */
export const cellwise =
  (mesh: HybridMesh, field: ReadonlyArrayView): CellwiseFunction =>
  (cell, point) =>
    combine(cellFunctions(mesh, cell, point), entries(field));
