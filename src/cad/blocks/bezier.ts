import type { Nurbs } from "../../../stages/geometry/index.js";
import {
  bSplinesAt,
  mapAlong,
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

function packed(points: readonly Point[]): Float64Array {
  const data = new Float64Array(3 * points.length);
  for (let at = 0; at < data.length; at++) data[at] = points[Math.floor(at / 3)][at % 3];
  return data;
}

/** The polynomial patch or volume with these control points, the last parameter running fastest. */
export function bezier(degree: number, parameters: number, net: readonly Point[]): Nurbs {
  const shape = range(parameters).map(() => degree + 1);
  return {
    spaces: shape.map(() => bezierSpace(degree)),
    points: view(packed(net), [...shape, 3]),
    weights: view(new Float64Array(net.length).fill(1), shape),
  };
}

/** Nearly the Gauss–Lobatto points, at which an interpolant's error has no mean: volumes come out better than distances. */
const fittingPoints = (degree: number): number[] =>
  range(degree + 1).map((k) =>
    k % degree === 0 ? k / degree : (1 - Math.cos((Math.PI * (k + 0.25)) / (degree + 0.5))) / 2,
  );

/** Gives the control points of the polynomial that interpolates a map of the unit square or cube. */
export type Interpolator = (map: (at: readonly number[]) => Point) => Point[];

export function interpolator(degree: number, parameters: number): Interpolator {
  const abscissas = fittingPoints(degree);
  const n = degree + 1;
  const identity = new Float64Array(n * n).map((_, at) => Number(at % (n + 1) === 0));
  const inverse = solveAlong(
    identity,
    [n, n],
    0,
    abscissas.map((t) => bSplinesAt(bezierSpace(degree), t)),
  );
  const rows = range(n).map((row) => ({ first: 0, values: [...inverse.subarray(row * n, (row + 1) * n)] }));
  const axes = range(parameters);
  const grid = axes.reduce<number[][]>(
    (tuples) => tuples.flatMap((tuple) => abscissas.map((t) => [...tuple, t])),
    [[]],
  );
  const shape = [...axes.map(() => n), 3];
  return (map) => {
    const net = axes.reduce((data, axis) => mapAlong(data, shape, axis, rows), packed(grid.map(map)));
    return grid.map((_, i) => [net[3 * i], net[3 * i + 1], net[3 * i + 2]]);
  };
}
