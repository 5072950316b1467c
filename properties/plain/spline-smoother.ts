// The spline smoother on one patch, in dense matrices.
import { inverse, Matrix } from "ml-matrix";
import { bSplinesAt, dimensionOf, gaussLegendre, range } from "../../stages/numerics/index.js";
import { TUNING } from "../../stages/solve/multigrid/tuning.js";

/** H = mass + τ·stiffness, as if every cell had length 1. */
function model(space, spans): Matrix {
  const h = Matrix.zeros(dimensionOf(space), dimensionOf(space));
  const { points, weights } = gaussLegendre(space.degree + 1);
  for (const span of spans)
    points.forEach((t, q) => {
      const length = space.knots[span + 1] - space.knots[span];
      const { first, values, slopes } = bSplinesAt(space, space.knots[span] + t * length, span);
      for (const r of values.keys())
        for (const s of values.keys()) {
          const term = values[r] * values[s] + TUNING.splineStiffness * length ** 2 * slopes[r] * slopes[s];
          h.set(first + r, first + s, h.get(first + r, first + s) + weights[q] * term);
        }
    });
  return h;
}

/** G extends the end functions H-orthogonally to the inner ones, and Q inverts the inner block of unit diagonal. */
function alongLine(space, spans) {
  const h = model(space, spans);
  const inner = range(h.rows - 2).map((i) => i + 1);
  const [g, q] = [Matrix.eye(h.rows), Matrix.eye(h.rows)];
  const solve = inverse(h.selection(inner, inner));
  const roots = Matrix.diag(inner.map((i) => Math.sqrt(h.get(i, i))));
  for (const end of [0, h.rows - 1]) g.setSubMatrix(solve.mmul(h.selection(inner, [end])).neg(), 1, end);
  q.setSubMatrix(roots.mmul(solve).mmul(roots), 1, 1);
  const extended = g.transpose().mmul(h).mmul(g);
  return { g, q, relief: Matrix.diag(range(h.rows).map((i) => extended.get(i, i) / h.get(i, i))) };
}

/** G·S·Q·S·Gᵀ, where S scales the model to a matrix with this diagonal. */
export function plainSplineSmoother({ nurbs, spans }, diagonal: readonly number[]): Matrix {
  const [u, v] = nurbs.spaces.map((space, parameter) => alongLine(space, spans[parameter]));
  const [g, q, relief] = ["g", "q", "relief"].map((part) => u[part].kroneckerProduct(v[part]));
  const scaled = g.mmul(Matrix.diag(diagonal.map((entry, i) => 1 / Math.sqrt(entry * relief.get(i, i)))));
  return scaled.mmul(q).mmul(scaled.transpose());
}
