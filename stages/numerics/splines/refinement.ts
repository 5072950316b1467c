import type { BandRow } from "./banded-map.js";
import { dimensionOf, spanOf, type SplineSpace } from "./space.js";

/**
 * The matrix that takes coefficients in `coarse` to those of the same function over `knots`, a finer
 * knot vector of the same degree. Row i is the blossom at the fine knots i + 1 … i + p (the Oslo algorithm).
 */
export function refinementRows(coarse: SplineSpace, knots: readonly number[]): BandRow[] {
  const { degree } = coarse;
  return Array.from({ length: dimensionOf({ degree, knots }) }, (_, i) => {
    const span = spanOf(coarse, knots[i]);
    const values = [1];
    for (let order = 1; order <= degree; order++) {
      const t = knots[i + order];
      let carried = 0;
      for (let r = 0; r < order; r++) {
        const left = coarse.knots[span + r + 1 - order];
        const right = coarse.knots[span + r + 1];
        const share = values[r] / (right - left);
        values[r] = carried + (right - t) * share;
        carried = (t - left) * share;
      }
      values.push(carried);
    }
    return { first: span - degree, values };
  });
}
