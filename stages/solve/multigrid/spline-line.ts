import {
  dimensionOf,
  range,
  solveAlong,
  spanPolynomials,
  sum,
  type BandRow,
  type SplineSpace,
} from "../../numerics/index.js";
import { TUNING } from "./tuning.js";

/**
 * B-splines of high degree overlap so much that a diagonal is no guide to their matrix. On a trace that matrix is
 * near a scaled tensor product of H = mass + τ·stiffness along each parameter, which can be inverted. This is
 * H's inverse in the form that patches can share: the ends apart from the inner functions.
 */
export interface SplineLine {
  /** For each end, the inner coefficients that make its function H-orthogonal to all inner ones. */
  readonly extensions: readonly [Float64Array, Float64Array];
  /** For each function, its energy once extended over its energy before; 1 for inner ones. */
  readonly relief: readonly number[];
  /** The Cholesky factor of H's inner block, scaled to a unit diagonal: rows of p + 1 entries that end in 1 / Lᵢᵢ. */
  readonly factor: Float64Array;
}

/** H on cells of unit length, as a function of two indices. */
function modelMatrix(space: SplineSpace, spans: readonly number[]): (i: number, j: number) => number {
  const { degree } = space;
  const width = degree + 1;
  const band = new Float64Array(dimensionOf(space) * width);
  for (const span of spans) {
    const polynomials = spanPolynomials(space, span);
    for (let r = 0; r < width; r++)
      for (let s = r; s < width; s++)
        for (let k = 0; k < width; k++)
          for (let l = 0; l < width; l++) {
            const integral =
              1 / (k + l + 1) + (k * l > 0 ? (TUNING.splineStiffness * k * l) / (k + l - 1) : 0);
            band[(span - degree + r) * width + s - r] +=
              integral * polynomials[r * width + k] * polynomials[s * width + l];
          }
  }
  return (i, j) => (Math.abs(i - j) > degree ? 0 : band[Math.min(i, j) * width + Math.abs(i - j)]);
}

function choleskyBand(entry: (i: number, j: number) => number, size: number, degree: number): Float64Array {
  const factor = new Float64Array(size * (degree + 1));
  const at = (i: number, j: number): number => i * (degree + 1) + degree - (i - j);
  for (let i = 0; i < size; i++)
    for (let j = Math.max(0, i - degree); j <= i; j++) {
      let rest = entry(i, j);
      for (let k = Math.max(0, i - degree); k < j; k++) rest -= factor[at(i, k)] * factor[at(j, k)];
      factor[at(i, j)] = j < i ? rest * factor[at(j, j)] : 1 / Math.sqrt(rest);
    }
  return factor;
}

export function splineLine(space: SplineSpace, spans: readonly number[]): SplineLine {
  const { degree } = space;
  const h = modelMatrix(space, spans);
  const last = dimensionOf(space) - 1;
  const inner = range(last - 1).map((i) => i + 1);
  const rows = inner.map((i): BandRow => {
    const [from, to] = [Math.max(1, i - degree), Math.min(last - 1, i + degree)];
    return { first: from - 1, values: range(to - from + 1).map((n) => h(i, from + n)) };
  });
  const extend = (end: number): Float64Array =>
    solveAlong(
      Float64Array.from(inner, (i) => -h(i, end)),
      [inner.length],
      0,
      rows,
    );
  const extensions = [extend(0), extend(last)] as const;
  const reliefAt = (end: number, extension: Float64Array): number =>
    1 + sum(inner.map((i) => h(i, end) * extension[i - 1])) / h(end, end);
  return {
    extensions,
    relief: [reliefAt(0, extensions[0]), ...inner.map(() => 1), reliefAt(last, extensions[1])],
    factor: choleskyBand(
      (i, j) => h(i + 1, j + 1) / Math.sqrt(h(i + 1, i + 1) * h(j + 1, j + 1)),
      inner.length,
      degree,
    ),
  };
}
