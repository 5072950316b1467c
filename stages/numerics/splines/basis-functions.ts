import { spanOf, type SplineSpace } from "./space.js";

/** The p + 1 B-splines that may be non-zero at a point, from index `first`, and their derivatives. */
export interface ActiveSplines {
  readonly first: number;
  readonly values: readonly number[];
  readonly slopes: readonly number[];
}

/** The Cox–de Boor recursion. `span` picks the polynomial piece where t is a knot. */
export function bSplinesAt(space: SplineSpace, t: number, span: number = spanOf(space, t)): ActiveSplines {
  const { degree, knots } = space;
  const values = [1];
  const slopes = [0];
  for (let order = 1; order <= degree; order++) {
    let carried = 0;
    let previous = 0;
    for (let r = 0; r < order; r++) {
      const left = knots[span + r + 1 - order];
      const right = knots[span + r + 1];
      const share = values[r] / (right - left);
      values[r] = carried + (right - t) * share;
      slopes[r] = order * (previous - share);
      carried = (t - left) * share;
      previous = share;
    }
    values.push(carried);
    slopes.push(order * previous);
  }
  return { first: span - degree, values, slopes };
}

/**
 * The active B-splines of a span as polynomials in α ∈ [0, 1], the span's own coordinate:
 * entry r·(p + 1) + k is function r's coefficient of αᵏ.
 */
export function spanPolynomials({ degree, knots }: SplineSpace, span: number): Float64Array {
  const width = degree + 1;
  const [start, length] = [knots[span], knots[span + 1] - knots[span]];
  let lower = new Float64Array(width * width);
  lower[0] = 1;
  for (let order = 1; order <= degree; order++) {
    const raised = new Float64Array(width * width);
    for (let r = 0; r < order; r++) {
      const left = knots[span + r + 1 - order];
      const right = knots[span + r + 1];
      for (let k = 0; k < order; k++) {
        const share = lower[r * width + k] / (right - left);
        raised[r * width + k] += (right - start) * share;
        raised[r * width + k + 1] -= length * share;
        raised[(r + 1) * width + k] += (start - left) * share;
        raised[(r + 1) * width + k + 1] += length * share;
      }
    }
    lower = raised;
  }
  return lower;
}
