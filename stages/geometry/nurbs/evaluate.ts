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

/** Rows of (w·x, w·y, w·z, w): the value, then the derivative along each parameter. */
const SUMS = /* @__PURE__ */ new Float64Array(16);

/** x = A / W and ∂x = (∂A − x ∂W) / W, for a curve, a patch or a volume. */
export function evaluateNurbs(nurbs: Nurbs, parameters: readonly number[]): NurbsValue {
  const { spaces, points, weights } = nurbs;
  const a = bSplinesAt(spaces[0], parameters[0]);
  const b = spaces.length > 1 ? bSplinesAt(spaces[1], parameters[1]) : CONSTANT;
  const c = spaces.length > 2 ? bSplinesAt(spaces[2], parameters[2]) : CONSTANT;
  const p = points.stride,
    w = weights.stride,
    step = p[spaces.length];
  const p0 = p[0],
    p1 = p[1],
    p2 = p.at(2) ?? 0,
    w0 = w[0],
    w1 = w.at(1) ?? 0,
    w2 = w.at(2) ?? 0;
  // Measuring from a control point nearby keeps the digits of a part that lies far from the origin.
  const origin = points.offset + a.first * p[0] + b.first * p1 + c.first * p2;
  const base = weights.offset + a.first * w[0] + b.first * w1 + c.first * w2;
  const { data } = points;
  const masses = weights.data;
  const sums = SUMS.fill(0);
  for (let j = 0; j < b.values.length; j++)
    for (let k = 0; k < c.values.length; k++) {
      const along = b.values[j] * c.values[k],
        byV = b.slopes[j] * c.values[k],
        byW = b.values[j] * c.slopes[k];
      for (let x = 0; x < 4; x++) {
        const start = x < 3 ? data[origin + x * step] : 0;
        let value = 0,
          slope = 0;
        for (
          let i = 0, at = origin + x * step + j * p1 + k * p2, m = base + j * w1 + k * w2;
          i < a.values.length;
          i++
        ) {
          const entry = (x < 3 ? data[at + i * p0] - start : 1) * masses[m + i * w0];
          value += a.values[i] * entry;
          slope += a.slopes[i] * entry;
        }
        sums[x] += along * value;
        sums[4 + x] += along * slope;
        sums[8 + x] += byV * value;
        sums[12 + x] += byW * value;
      }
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
