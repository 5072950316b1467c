import {
  bSplinesAt,
  mapAlong,
  refinementRows,
  type BandRow,
  type ReadonlyArrayView,
} from "../../numerics/index.js";
import { homogeneous, projected, type Nurbs } from "./nurbs.js";

/** Applies one banded matrix along each parameter of the homogeneous control net. */
export function mapNet(
  nurbs: Nurbs,
  matrices: readonly (readonly BandRow[])[],
): Pick<Nurbs, "points" | "weights"> {
  const shape = [...nurbs.weights.shape];
  let net = homogeneous(nurbs);
  matrices.forEach((rows, axis) => {
    net = mapAlong(net, [...shape, 4], axis, rows);
    shape[axis] = rows.length;
  });
  return projected(net, shape);
}

/** The map's points on a tensor grid of parameters, with shape [m₁, …, 3]. */
export const sampleGrid = (nurbs: Nurbs, parameters: readonly (readonly number[])[]): ReadonlyArrayView =>
  mapNet(
    nurbs,
    nurbs.spaces.map((space, axis) => parameters[axis].map((t) => bSplinesAt(space, t))),
  ).points;

/** The same map and weight function over finer knot vectors, each of which holds the present one. */
export const withKnots = (nurbs: Nurbs, knots: readonly (readonly number[])[]): Nurbs => ({
  spaces: nurbs.spaces.map(({ degree }, axis) => ({ degree, knots: knots[axis] })),
  ...mapNet(
    nurbs,
    nurbs.spaces.map((space, axis) => refinementRows(space, knots[axis])),
  ),
});
