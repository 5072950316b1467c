import { entries, view, type ReadonlyArrayView, type SplineSpace } from "../../numerics/index.js";

/** A tensor-product NURBS map into space, with one spline space for each parameter. */
export interface Nurbs {
  readonly spaces: readonly SplineSpace[];
  /** Shape [n₁, …, 3]; not multiplied by the weights. */
  readonly points: ReadonlyArrayView;
  /** Shape [n₁, …]. */
  readonly weights: ReadonlyArrayView;
}

/** One parameter. */
export type Curve = Nurbs;
/** Two parameters. */
export type Patch = Nurbs;
/** Three parameters. */
export type Volume = Nurbs;

/** The control net as rows (w·x, w·y, w·z, w), in which every spline operation is linear. */
export function homogeneous(nurbs: Nurbs): Float64Array {
  const [points, weights] = [entries(nurbs.points), entries(nurbs.weights)];
  const net = new Float64Array(4 * weights.length);
  for (let i = 0; i < weights.length; i++) {
    for (let c = 0; c < 3; c++) net[4 * i + c] = weights[i] * points[3 * i + c];
    net[4 * i + 3] = weights[i];
  }
  return net;
}

/** Divides homogeneous rows by their weights. */
export function projected(
  net: Readonly<Float64Array>,
  shape: readonly number[],
): Pick<Nurbs, "points" | "weights"> {
  const weights = new Float64Array(net.length / 4);
  const points = new Float64Array(3 * weights.length);
  for (let i = 0; i < weights.length; i++) {
    weights[i] = net[4 * i + 3];
    for (let c = 0; c < 3; c++) points[3 * i + c] = net[4 * i + c] / weights[i];
  }
  return { points: view(points, [...shape, 3]), weights: view(weights, shape) };
}
