import ops from "ndarray-ops";
import type { Patch } from "../../geometry/index.js";
import {
  attempt,
  bSplinesAt,
  dimensionOf,
  entries,
  grevillePoints,
  operand,
  solveAlong,
  transposedBand,
  view,
  type ReadonlyArrayView,
  type Result,
  type SplineSpace,
} from "../../numerics/index.js";
import { requireInUnitBox } from "../checks.js";
import { atGrevillePoints, collocationRows } from "../greville-interpolation.js";

/** The value of every function of a basis at (u, v), in the shape of the control net. */
export type PatchBasis = (parameters: readonly number[]) => Result<ReadonlyArrayView>;

/** Every B-spline of the space at a point, the zero ones included. */
function allBSplines(space: SplineSpace, t: number): Float64Array {
  const { first, values } = bSplinesAt(space, t);
  const all = new Float64Array(dimensionOf(space));
  all.set(values, first);
  return all;
}

/** wᵢⱼ aᵢ bⱼ over its own sum. */
function rational(weights: ReadonlyArrayView, [a, b]: readonly Float64Array[]): ReadonlyArrayView {
  const weighted = entries(weights).map(
    (weight, n) => weight * a[Math.floor(n / b.length)] * b[n % b.length],
  );
  const functions = view(weighted, weights.shape);
  ops.divseq(operand(functions), ops.sum(operand(functions)));
  return functions;
}

const basisOf =
  (weights: ReadonlyArrayView, along: (t: number, axis: number) => Float64Array): PatchBasis =>
  (parameters) =>
    attempt(() => {
      requireInUnitBox(parameters, 2);
      return rational(weights, parameters.map(along));
    });

/** Rᵢⱼ = wᵢⱼ Bᵢ Bⱼ / W. */
export const nurbsBasis = ({ spaces, weights }: Patch): PatchBasis =>
  basisOf(weights, (t, axis) => allBSplines(spaces[axis], t));

/**
 * R̂ = T⁻¹R, which is 1 at its own Greville point and 0 at the others. T factors, so R̂ᵢⱼ = W(γᵢⱼ) Lᵢ Lⱼ / W,
 * where the cardinal splines L take one banded solve along each parameter.
 */
export function transformedBasis(patch: Patch): PatchBasis {
  const matrices = collocationRows(patch).map(transposedBand);
  return basisOf(atGrevillePoints(patch).weights, (t, axis) =>
    solveAlong(allBSplines(patch.spaces[axis], t), [matrices[axis].length], 0, matrices[axis]),
  );
}

/** Ĉᵢ = Σⱼ Tⱼᵢ Cⱼ = S(γᵢ), in the shape of the control net. */
export const transformedControlPoints = (patch: Patch): ReadonlyArrayView => atGrevillePoints(patch).points;

/** Tᵢⱼ = Rᵢ(γⱼ) as a dense matrix. Functions and points are numbered as the control net is stored, v fastest. */
export function transformationMatrix({ spaces, weights }: Patch): ReadonlyArrayView {
  const [us, vs] = spaces.map((space) => grevillePoints(space).map((t) => allBSplines(space, t)));
  const columns = us.flatMap((a) => vs.flatMap((b) => [...entries(rational(weights, [a, b]))]));
  return view(columns, [weights.size, weights.size]).transpose(1, 0);
}
