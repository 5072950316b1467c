import { requireOpenKnots } from "../basis/index.js";
import {
  attempt,
  bSplinesAt,
  grevillePoints,
  solveAlong,
  transposedBand,
  type LineRule,
  type Result,
  type SplineSpace,
} from "../numerics/index.js";

/**
 * The rule at the Greville points that integrates every spline of the space: Σⱼ Bᵢ(γⱼ) wⱼ = ∫Bᵢ.
 * Uneven knots and high degrees can make a weight negative.
 */
export const grevilleRule = (space: SplineSpace): Result<LineRule> =>
  attempt(() => {
    requireOpenKnots(space);
    const { degree, knots } = space;
    const points = grevillePoints(space);
    const matrix = transposedBand(points.map((point) => bSplinesAt(space, point)));
    const moments = Float64Array.from(points, (_, i) => (knots[i + degree + 1] - knots[i]) / (degree + 1));
    return { points, weights: [...solveAlong(moments, [points.length], 0, matrix)] };
  });
