import { bSplinesAt, type Point } from "../../numerics/index.js";
import type { Nurbs } from "./nurbs.js";

/** A map's value with its derivative along each parameter. */
export interface Jet {
  readonly point: Point;
  readonly derivatives: readonly Point[];
}

export interface NurbsValue extends Jet {
  /** The weight function W. */
  readonly weight: number;
}

const CONSTANT = { first: 0, values: [1], slopes: [0] };

/** x = A / W and ∂x = (∂A − x ∂W) / W, for a curve, a patch or a volume. */
export function evaluateNurbs(nurbs: Nurbs, parameters: readonly number[]): NurbsValue {
  const { spaces, points, weights } = nurbs;
  const [a, b = CONSTANT, c = CONSTANT] = spaces.map((space, axis) => bSplinesAt(space, parameters[axis]));
  const [p, w, step] = [points.stride, weights.stride, points.stride[spaces.length]];
  const [p1, p2, w1, w2] = [p[1], p[2] ?? 0, w[1] ?? 0, w[2] ?? 0];
  // Measuring from a control point nearby keeps the digits of a part that lies far from the origin.
  const origin = points.offset + a.first * p[0] + b.first * p1 + c.first * p2;
  const base = weights.offset + a.first * w[0] + b.first * w1 + c.first * w2;
  const { data } = points;
  // Rows of (w·x, w·y, w·z, w): the value, then the derivative along each parameter.
  const sums = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let j = 0; j < b.values.length; j++)
    for (let k = 0; k < c.values.length; k++)
      for (let x = 0; x < 4; x++) {
        let value = 0;
        let slope = 0;
        for (let i = 0, from = origin + x * step; i < a.values.length; i++) {
          const offset = x < 3 ? data[from + i * p[0] + j * p1 + k * p2] - data[from] : 1;
          const entry = offset * weights.data[base + i * w[0] + j * w1 + k * w2];
          value += a.values[i] * entry;
          slope += a.slopes[i] * entry;
        }
        sums[x] += b.values[j] * c.values[k] * value;
        sums[4 + x] += b.values[j] * c.values[k] * slope;
        sums[8 + x] += b.slopes[j] * c.values[k] * value;
        sums[12 + x] += b.values[j] * c.slopes[k] * value;
      }
  const weight = sums[3];
  const coordinate = (x: number): number => points.data[origin + x * step] + sums[x] / weight;
  const slope = (row: number, x: number): number =>
    (sums[row + x] - (sums[x] / weight) * sums[row + 3]) / weight;
  return {
    point: [coordinate(0), coordinate(1), coordinate(2)],
    weight,
    derivatives: spaces.map((_, axis) => [
      slope(4 + 4 * axis, 0),
      slope(4 + 4 * axis, 1),
      slope(4 + 4 * axis, 2),
    ]),
  };
}

export const pointOn = (nurbs: Nurbs, parameters: readonly number[]): Point =>
  evaluateNurbs(nurbs, parameters).point;
