import type { Nurbs } from "../../../stages/geometry/index.js";
import {
  bSplinesAt,
  range,
  solveAlong,
  view,
  type Point,
  type SplineSpace,
} from "../../../stages/numerics/index.js";

export const bezierSpace = (degree: number): SplineSpace => ({
  degree,
  knots: range(2 * degree + 2).map((i) => Number(i > degree)),
});

/** The polynomial patch or volume with these control points, the last parameter running fastest. */
export function bezier(degree: number, parameters: number, net: readonly Point[]): Nurbs {
  const shape = range(parameters).map(() => degree + 1);
  return {
    spaces: shape.map(() => bezierSpace(degree)),
    points: view(net.flat(), [...shape, 3]),
    weights: view(new Float64Array(net.length).fill(1), shape),
  };
}

/** Nearly the Gauss–Lobatto points, at which an interpolant's error has no mean: volumes come out better than distances. */
const fittingPoints = (degree: number): number[] =>
  range(degree + 1).map((k) =>
    k % degree === 0 ? k / degree : (1 - Math.cos((Math.PI * (k + 0.25)) / (degree + 0.5))) / 2,
  );

/** The control points of the polynomial that interpolates a map of the unit square or cube. */
export function interpolate(
  degree: number,
  parameters: number,
  map: (at: readonly number[]) => Point,
): Point[] {
  const abscissas = fittingPoints(degree);
  const rows = abscissas.map((t) => bSplinesAt(bezierSpace(degree), t));
  const axes = range(parameters);
  const grid = axes.reduce<number[][]>(
    (tuples) => tuples.flatMap((tuple) => abscissas.map((t) => [...tuple, t])),
    [[]],
  );
  const shape = [...axes.map(() => degree + 1), 3];
  const net = axes.reduce<Float64Array>(
    (data, axis) => solveAlong(data, shape, axis, rows),
    Float64Array.from(grid.flatMap(map)),
  );
  return grid.map((_, i) => [net[3 * i], net[3 * i + 1], net[3 * i + 2]]);
}
