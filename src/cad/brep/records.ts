// The numbers of Open CASCADE's BREP format, and the splines that curves and surfaces write alike.
import { evaluateNurbs, type Nurbs } from "../../../stages/geometry/index.js";
import { invalidGeometry, product, raise, range, view, type Point } from "../../../stages/numerics/index.js";
import type { Parametric } from "./carrier.js";

export interface Numbers {
  readonly next: () => number;
  readonly point: () => Point;
}

export const refuseRecord = (what: string): never =>
  raise(
    invalidGeometry(`Gmsh described the part with ${what}. Export the part again, with its faces as NURBS.`),
  );

export function numbersOf(text: string): Numbers {
  const words = text.trim().split(/\s+/);
  let at = 0;
  const next = (): number => (at < words.length ? Number(words[at++]) : refuseRecord("too few numbers"));
  return { next, point: () => [next(), next(), next()] };
}

export interface Spline extends Parametric {
  /** The control points. */
  readonly hull: readonly Point[];
}

/** A periodic list of knots gets those of the periods before and after it, and its control points then repeat. */
function flatKnots(distinct: readonly (readonly number[])[], degree: number, isPeriodic: boolean): number[] {
  const flat = distinct.flatMap(([knot, count]) => range(count).map(() => knot));
  if (!isPeriodic) return flat;
  const [[first, count], [last]] = [distinct[0], distinct.at(-1)!];
  const [cycle, extra] = [flat.length - count, degree + 1 - count];
  return range(flat.length + 2 * extra).map((k) => {
    const turns = Math.floor((k - extra) / cycle);
    return flat[k - extra - turns * cycle] + turns * (last - first);
  });
}

/** A Bézier or B-spline curve or surface, after its kind. */
export function readSpline({ next, point }: Numbers, parameters: number, isBezier: boolean): Spline {
  const each = (): number[] => range(parameters).map(next);
  const isRational = each().includes(1);
  const periodic = isBezier ? [] : each();
  const degrees = each();
  const counts = isBezier ? degrees.map((degree) => degree + 1) : each();
  const knotCounts = isBezier ? [] : each();
  const controls = range(product(counts)).map(() => ({ point: point(), weight: isRational ? next() : 1 }));
  const distinct = degrees.map((degree, axis) =>
    isBezier ? [0, 1].map((knot) => [knot, degree + 1]) : range(knotCounts[axis]).map(() => [next(), next()]),
  );
  const spaces = degrees.map((degree, axis) => ({
    degree,
    knots: flatKnots(distinct[axis], degree, periodic[axis] === 1),
  }));
  const shape = spaces.map(({ degree, knots }) => knots.length - degree - 1);
  const [[, across = 1], [rows, columns = 1]] = [shape, counts];
  const net = range(product(shape)).map(
    (k) => controls[(Math.floor(k / across) % rows) * columns + ((k % across) % columns)],
  );
  const nurbs: Nurbs = {
    spaces,
    points: view(
      net.flatMap((control) => control.point),
      [...shape, 3],
    ),
    weights: view(
      net.map(({ weight }) => weight),
      shape,
    ),
  };
  const breaks = spaces.map(({ degree, knots }) => [...new Set(knots.slice(degree, -degree))]);
  const wrapped = (t: number, axis: number): number => {
    const [first, period] = [breaks[axis][0], breaks[axis].at(-1)! - breaks[axis][0]];
    return periodic[axis] ? t - period * Math.floor((t - first) / period) : t;
  };
  return {
    breaks,
    hull: controls.map((control) => control.point),
    jet: (at) => evaluateNurbs(nurbs, periodic.includes(1) ? at.map(wrapped) : at),
  };
}
