import { cross, minus, plus, times, type Point } from "../../../stages/numerics/index.js";
import { unit } from "../blocks/planes.js";
import type { Parametric } from "./carrier.js";
import { readSpline, refuseRecord, type Numbers } from "./records.js";

/** How far an endless curve is searched, in its parameter, unless an edge bounds it. */
const FAR = { line: 1e4, parabola: 1e3, hyperbola: 5 };

/** The curve between two values of its parameter. */
export const between = ({ jet, breaks: [breaks] }: Parametric, first: number, last: number): Parametric => ({
  jet,
  breaks: [[first, ...breaks.filter((t) => first < t && t < last), last]],
});

/** The image of a curve under any smooth map of its points and tangents. */
export function mapped(
  { jet, breaks }: Parametric,
  map: (point: Point, tangent: Point) => Point,
): Parametric {
  const step = 1e-7 * (breaks[0].at(-1)! - breaks[0][0]);
  const pointAt = (t: number): Point => {
    const { point, derivatives } = jet([t]);
    return map(point, derivatives[0]);
  };
  return {
    breaks,
    jet([t]) {
      const point = pointAt(t);
      return { point, derivatives: [times(1 / step, minus(pointAt(t + step), point))] };
    },
  };
}

/** `shape` gives x, y, x′ and y′ in the conic's own frame. */
function conic(
  { next, point }: Numbers,
  sizes: number,
  far: number,
  shape: (t: number, a: number, b: number) => number[],
): Parametric {
  const [centre, , x, y] = [point(), point(), point(), point()];
  const a = next();
  const b = sizes === 2 ? next() : a;
  return {
    breaks: [[-far, far]],
    jet([t]) {
      const own = shape(t, a, b);
      const vector = (k: number): Point => plus(times(own[k], x), times(own[k + 1], y));
      return { point: plus(centre, vector(0)), derivatives: [vector(2)] };
    },
  };
}

const { sin, cos, sinh, cosh } = Math;

export function readCurve(numbers: Numbers): Parametric {
  const { next, point } = numbers;
  const kind = next();
  switch (kind) {
    case 1: {
      const [origin, direction] = [point(), point()];
      return {
        breaks: [[-FAR.line, FAR.line]],
        jet: ([t]) => ({ point: plus(origin, times(t, direction)), derivatives: [direction] }),
      };
    }
    case 2:
    case 3:
      return conic(numbers, kind - 1, Math.PI, (t, a, b) => [
        a * cos(t),
        b * sin(t),
        -a * sin(t),
        b * cos(t),
      ]);
    case 4:
      return conic(numbers, 1, FAR.parabola, (t, focus) => [(t * t) / (4 * focus), t, t / (2 * focus), 1]);
    case 5:
      return conic(numbers, 2, FAR.hyperbola, (t, a, b) => [
        a * cosh(t),
        b * sinh(t),
        a * sinh(t),
        b * cosh(t),
      ]);
    case 6:
    case 7:
      return readSpline(numbers, 1, kind === 6);
    case 8: {
      const [first, last] = [next(), next()];
      return between(readCurve(numbers), first, last);
    }
    case 9: {
      const [offset, normal] = [next(), point()];
      return mapped(readCurve(numbers), (at, tangent) =>
        plus(at, times(offset, unit(cross(tangent, normal)))),
      );
    }
    default:
      return refuseRecord(`a curve of the unknown kind ${kind}`);
  }
}
