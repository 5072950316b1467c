import { evaluateNurbs, sampleGrid, type NurbsValue, type Patch, type Solid } from "../../geometry/index.js";
import {
  attempt,
  breaksOf,
  grevillePoints,
  orThrow,
  view,
  type Point,
  type ReadonlyArrayView,
  type Result,
} from "../../numerics/index.js";
import { requireInUnitBox } from "../checks.js";

/** A tensor grid in a patch's parameters, with a point in space for each of its nodes. */
export interface PatchMesh {
  /** The grid lines along u and along v. */
  readonly parameters: readonly (readonly number[])[];
  /** Shape [lines along u, lines along v, 3]. */
  readonly points: ReadonlyArrayView;
}

/** The patches whose functions are unknowns. After `insertKnots`, each of their knot spans is a cell's face. */
export const curvedPatches = ({ blocks }: Solid): Patch[] =>
  blocks.flatMap(({ sides }) => sides.flatMap(({ enhanced, patch }) => (enhanced && patch ? [patch] : [])));

/** S(u, v) = Σ Rᵢⱼ Cᵢⱼ, with its derivatives and the weight function W. */
export const surfaceMap =
  (patch: Patch) =>
  (parameters: readonly number[]): Result<NurbsValue> =>
    attempt(() => {
      requireInUnitBox(parameters, patch.spaces.length);
      return evaluateNurbs(patch, parameters);
    });

const imageOf = (patch: Patch, parameters: PatchMesh["parameters"]): PatchMesh => ({
  parameters,
  points: sampleGrid(patch, parameters),
});

/** The distinct knots, and their images: the corners of the physical Bézier mesh. */
export const bezierMesh = (patch: Patch): PatchMesh => imageOf(patch, patch.spaces.map(breaksOf));

/** The Greville points γᵢⱼ, and their images S(γᵢⱼ). */
export const grevilleMesh = (patch: Patch): PatchMesh => imageOf(patch, patch.spaces.map(grevillePoints));

export interface ControlMesh extends PatchMesh {
  /** Σ Cᵢⱼ φᵢⱼ, with φᵢⱼ the piecewise bilinear hats of the Greville mesh. */
  readonly at: (parameters: readonly number[]) => Result<Point>;
}

/** The control points over the Greville points, joined bilinearly. */
export function controlMesh(patch: Patch): ControlMesh {
  const parameters = patch.spaces.map(grevillePoints);
  const bilinear = {
    spaces: parameters.map((line) => ({ degree: 1, knots: [0, ...line, 1] })),
    points: patch.points,
    weights: view(new Float64Array(patch.weights.size).fill(1), patch.weights.shape),
  };
  return {
    parameters,
    points: patch.points,
    at: (point) => attempt(() => orThrow(surfaceMap(bilinear)(point)).point),
  };
}
