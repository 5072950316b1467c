import { inverse, Matrix } from "ml-matrix";
import type { Nurbs } from "../../geometry/index.js";
import {
  attempt,
  breaksOf,
  bSplinesAt,
  dimensionOf,
  entries,
  gaussLegendre,
  mapAlong,
  orThrow,
  range,
  sum,
  view,
  type BandRow,
  type ReadonlyArrayView,
  type Result,
  type SplineSpace,
} from "../../numerics/index.js";
import { requireOpenKnots } from "../checks.js";

/** λᵢ(f) = Σᵣ rows[i].values[r] · f(points[rows[i].first + r]). */
export interface DualFunctionals {
  /** p + 1 Gauss points in each knot span. */
  readonly points: readonly number[];
  readonly rows: readonly BandRow[];
}

/**
 * Functionals with λᵢ(Bⱼ) = δᵢⱼ, each of which reads f only in the support of Bᵢ. On each knot span, f is projected
 * in L² onto the polynomials; λᵢ averages the coefficients that Bᵢ gets there, by the span's share of ∫Bᵢ.
 */
export const dualFunctionals = (space: SplineSpace): Result<DualFunctionals> =>
  attempt(() => {
    requireOpenKnots(space);
    const { degree, knots } = space;
    const gauss = gaussLegendre(degree + 1);
    const breaks = breaksOf(space);
    const points: number[] = [];
    const rows: { first: number; values: number[] }[] = [];
    for (const span of range(breaks.length - 1)) {
      const length = breaks[span + 1] - breaks[span];
      const sites = gauss.points.map((t) => breaks[span] + length * t);
      const active = sites.map((t) => bSplinesAt(space, t));
      // With p + 1 Gauss points, the discrete L² projection is interpolation at them.
      const projection = inverse(new Matrix(active.map(({ values }) => [...values])));
      for (const r of range(degree + 1)) {
        const i = active[0].first + r;
        const integral = length * sum(active.map(({ values }, q) => gauss.weights[q] * values[r]));
        const share = (integral * (degree + 1)) / (knots[i + degree + 1] - knots[i]);
        rows[i] ??= { first: points.length, values: [] };
        rows[i].values.push(...projection.getRow(r).map((entry) => share * entry));
      }
      points.push(...sites);
    }
    return { points, rows };
  });

const alongEach = (
  data: Readonly<Float64Array>,
  from: readonly number[],
  matrices: readonly (readonly BandRow[])[],
): Readonly<Float64Array> =>
  matrices.reduce((mapped, rows, axis) => {
    const shape = from.map((count, other) => (other < axis ? matrices[other].length : count));
    return mapAlong(mapped, shape, axis, rows);
  }, data);

const tensorGrid = (lines: readonly (readonly number[])[]): number[][] =>
  lines.reduce<number[][]>((grid, line) => grid.flatMap((head) => line.map((t) => [...head, t])), [[]]);

/**
 * The coefficients in R of Π(Wf) / W, where Π is the tensor product of the spline projections Σ λᵢ(f) Bᵢ.
 * With equal weights it is Π itself.
 */
export const nurbsProjection =
  (f: (parameters: readonly number[]) => number) =>
  ({ spaces, weights }: Pick<Nurbs, "spaces" | "weights">): Result<ReadonlyArrayView> =>
    attempt(() => {
      const duals = spaces.map((space) => orThrow(dualFunctionals(space)));
      const lines = duals.map(({ points }) => points);
      const [shape, own] = [spaces.map(dimensionOf), entries(weights)];
      const splines = lines.map((line, axis) => line.map((t) => bSplinesAt(spaces[axis], t)));
      const grid = tensorGrid(lines);
      const projected = alongEach(
        alongEach(own, shape, splines).map((weight, n) => weight * f(grid[n])),
        lines.map(({ length }) => length),
        duals.map(({ rows }) => rows),
      );
      return view(
        projected.map((value, i) => value / own[i]),
        shape,
      );
    });
