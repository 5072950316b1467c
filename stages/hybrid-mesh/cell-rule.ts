import { view, type LineRule, type ReadonlyArrayView, type Triple } from "../numerics/index.js";

/** Points in [0, 1]³ with weights, for a cell or one of its sides. */
export interface CellRule {
  /** Shape [count, 3]. */
  readonly points: ReadonlyArrayView;
  readonly weights: ReadonlyArrayView;
}

export function tensorRule([a, b, c]: Triple<LineRule>): CellRule {
  const points: number[] = [];
  const weights: number[] = [];
  c.points.forEach((z, k) =>
    b.points.forEach((y, j) =>
      a.points.forEach((x, i) => {
        points.push(x, y, z);
        weights.push(a.weights[i] * b.weights[j] * c.weights[k]);
      }),
    ),
  );
  return { points: view(points, [weights.length, 3]), weights: view(weights) };
}
