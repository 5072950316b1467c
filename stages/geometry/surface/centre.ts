import {
  breaksOf,
  cross,
  dot,
  minus,
  norm,
  plus,
  times,
  triple,
  type Point,
  type Triple,
} from "../../numerics/index.js";
import { spreadOver } from "../blocks/quality.js";
import { boxAround, diagonalOf } from "../blocks/welding.js";
import { evaluateNurbs } from "../nurbs/evaluate.js";
import type { Piece } from "./facet.js";

/** A point of a boundary, with its outward unit normal. */
export interface Outlook {
  readonly point: Point;
  readonly normal: Point;
  readonly label: string;
}

export interface View {
  readonly centre: Point;
  /** The least cosine between a normal and the ray from the centre: positive if all the boundary is in sight. */
  readonly cosine: number;
  readonly worst: Outlook;
}

const SAMPLES = 8000;
const CUTS = 200;

export function outlooksOf(pieces: readonly Piece[]): Outlook[] {
  return pieces.flatMap(({ patch, label }) => {
    const [us, vs] = patch.spaces.map((space) =>
      spreadOver(breaksOf(space), Math.sqrt(SAMPLES / pieces.length)),
    );
    return us.flatMap((u) =>
      vs.flatMap((v) => {
        const { point, derivatives } = evaluateNurbs(patch, [u, v]);
        const normal = cross(derivatives[0], derivatives[1]);
        return norm(normal) > 0 ? [{ point, normal: times(1 / norm(normal), normal), label }] : [];
      }),
    );
  });
}

function viewFrom(centre: Point, outlooks: readonly Outlook[]): View {
  let view = { centre, cosine: Infinity, worst: outlooks[0] };
  for (const outlook of outlooks) {
    const ray = minus(outlook.point, centre);
    const cosine = dot(ray, outlook.normal) / (norm(ray) || 1);
    if (cosine < view.cosine) view = { centre, cosine, worst: outlook };
  }
  return view;
}

/**
 * The point that sees the boundary most squarely. The points that see it better than a given one are a
 * convex set, so the ellipsoid method finds it. The middle of the box is kept if it is nearly as good.
 */
export function bestView(outlooks: readonly Outlook[]): View {
  const box = boxAround(outlooks.map(({ point }) => point));
  const middle = viewFrom(times(0.5, plus(box.min, box.max)), outlooks);
  let shape: Triple<Point> = triple((i) => triple((j) => (i === j ? diagonalOf(box) ** 2 / 4 : 0)));
  let [view, best] = [middle, middle];
  for (let cut = 0; cut < CUTS && middle.cosine < 0.7; cut++) {
    const { centre, cosine, worst } = view;
    const ray = minus(worst.point, centre);
    const worse = minus(worst.normal, times(Math.max(0, cosine) / (norm(ray) || 1), ray));
    const stretched = triple((i) => dot(shape[i], worse));
    if (!(dot(worse, stretched) > 0)) break;
    const step = times(1 / Math.sqrt(dot(worse, stretched)), stretched);
    const previous = shape;
    shape = triple((i) => times(9 / 8, minus(previous[i], times(step[i] / 2, step))));
    view = viewFrom(minus(centre, times(1 / 4, step)), outlooks);
    if (view.cosine > best.cosine) best = view;
  }
  return middle.cosine > 0.8 * best.cosine && middle.cosine > 0 ? middle : best;
}
