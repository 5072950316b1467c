import { Matrix, solve } from "ml-matrix";
import {
  attempt,
  bSplinesAt,
  grevillePoints,
  invalidInput,
  raise,
  type LineRule,
  type Result,
  type SplineSpace,
} from "../numerics/index.js";

/** The polynomials of a degree on [0, 1], in the Bernstein basis. */
export const bezierSpace = (degree: number): SplineSpace => ({
  degree,
  knots: Array.from({ length: 2 * degree + 2 }, (_, i) => (i > degree ? 1 : 0)),
});

/** The rule at the Greville points that integrates every spline of the space: Σⱼ Bᵢ(γⱼ) wⱼ = ∫Bᵢ. */
export const grevilleRule = (space: SplineSpace): Result<LineRule> =>
  attempt(() => {
    const { degree, knots } = space;
    const points = grevillePoints(space);
    if (
      !points.every(
        (point, j) => point >= knots[degree] && point <= knots[points.length] && point !== points[j - 1],
      )
    )
      raise(
        invalidInput(
          "knots",
          knots,
          `the moment system is singular: clamp the knots, and repeat no inner one more than ${degree} times`,
        ),
      );
    const collocation = Matrix.zeros(points.length, points.length);
    points.forEach((point, j) => {
      const { first, values } = bSplinesAt(space, point);
      values.forEach((value, r) => collocation.set(first + r, j, value));
    });
    const moments = points.map((_, i) => (knots[i + degree + 1] - knots[i]) / (degree + 1));
    return { points, weights: solve(collocation, Matrix.columnVector(moments)).to1DArray() };
  });
