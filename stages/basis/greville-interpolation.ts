import { mapNet, type Nurbs } from "../geometry/index.js";
import {
  bSplinesAt,
  entries,
  grevillePoints,
  solveAlong,
  view,
  type BandRow,
  type ReadonlyArrayView,
} from "../numerics/index.js";

/** For each parameter, the matrix Bᵢ(γⱼ) with a row for each Greville point. */
export const collocationRows = ({ spaces }: Nurbs): BandRow[][] =>
  spaces.map((space) => grevillePoints(space).map((point) => bSplinesAt(space, point)));

/** The images S(γⱼ) of the Greville points, and the weight function W(γⱼ). */
export const atGrevillePoints = (nurbs: Nurbs): Pick<Nurbs, "points" | "weights"> =>
  mapNet(nurbs, collocationRows(nurbs));

/**
 * The coefficients in R of the function with these values at the Greville points. As T = diag(w)·B·diag(1/W),
 * this is a banded solve along each parameter. Coefficients on an edge depend only on the values there.
 */
export function interpolateAtGreville(nurbs: Nurbs, values: ArrayLike<number>): ReadonlyArrayView {
  const rows = collocationRows(nurbs);
  const { shape } = nurbs.weights;
  const weighted = rows.reduce<Float64Array>(
    (data, matrix, axis) => solveAlong(data, shape, axis, matrix),
    entries(mapNet(nurbs, rows).weights).map((weight, j) => weight * values[j]),
  );
  const weights = entries(nurbs.weights);
  return view(
    weighted.map((value, i) => value / weights[i]),
    shape,
  );
}
