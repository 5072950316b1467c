import { cross, dot, norm, times, type Point } from "../../numerics/index.js";
import { ALONG, cornerAt, edgeAt, otherAxes, outwardSign, sideEnds, withEnd, type Ends } from "../cube.js";
import { evaluateNurbs, type Jet } from "../nurbs/evaluate.js";
import type { Curve, Nurbs, Patch, Volume } from "../nurbs/nurbs.js";

/** The part of a block that decides where its points lie. */
export interface BlockShape {
  readonly cornerPoints: readonly Point[];
  readonly edges: readonly { readonly curve?: Curve }[];
  readonly sides: readonly { readonly patch?: Patch }[];
  readonly volume?: Volume;
}

const AXES = [0, 1, 2];

function ownMap(block: BlockShape, ends: Ends, free: readonly number[]): Nurbs | undefined {
  if (free.length === 1) return block.edges[edgeAt(free[0], ends)].curve;
  if (free.length === 3) return block.volume;
  const axis = 3 - free[0] - free[1];
  return block.sides[2 * axis + ends[axis]].patch;
}

/** Adds a part's map, times `sign` and the linear blends of the axes in `blended`, to a value and three slopes. */
function addPart(
  sum: number[],
  block: BlockShape,
  ends: Ends,
  t: Point,
  blended: number,
  sign: number,
): void {
  const free = AXES.filter((axis) => ends[axis] === ALONG);
  const map = free.length > 0 ? ownMap(block, ends, free) : undefined;
  if (free.length > 0 && !map) {
    // The Boolean sum of the linear interpolants along the free axes.
    const addBounds = (part: Ends, from: number, axes: number, factor: number): void => {
      for (let k = from; k < free.length; k++)
        for (let end = 0; end < 2; end++) {
          const bound = withEnd(part, free[k], end);
          addPart(sum, block, bound, t, axes | (1 << free[k]), factor);
          addBounds(bound, k + 1, axes | (1 << free[k]), -factor);
        }
    };
    return addBounds(ends, 0, blended, sign);
  }
  const jet =
    map &&
    evaluateNurbs(
      map,
      free.map((axis) => t[axis]),
    );
  const point = jet ? jet.point : block.cornerPoints[cornerAt(ends)];
  const blend = (axis: number): number => ((blended >> axis) & 1 ? (ends[axis] ? t[axis] : 1 - t[axis]) : 1);
  const origin = block.cornerPoints[0];
  const share = sign * blend(0) * blend(1) * blend(2);
  for (let c = 0; c < 3; c++) sum[c] += share * (point[c] - origin[c]);
  for (let axis = 0; axis < 3; axis++) {
    const slope = sign * (2 * ends[axis] - 1) * blend((axis + 1) % 3) * blend((axis + 2) % 3);
    for (let c = 0; c < 3; c++)
      if ((blended >> axis) & 1) sum[3 + 3 * axis + c] += slope * (point[c] - origin[c]);
      else if (jet && ends[axis] === ALONG)
        sum[3 + 3 * axis + c] += share * jet.derivatives[free.indexOf(axis)][c];
  }
}

function partJet(block: BlockShape, ends: Ends, t: Point): Jet {
  const sum = [...block.cornerPoints[0], 0, 0, 0, 0, 0, 0, 0, 0, 0];
  addPart(sum, block, ends, t, 0, 1);
  const row = (at: number): Point => [sum[at], sum[at + 1], sum[at + 2]];
  return {
    point: row(0),
    derivatives: AXES.filter((axis) => ends[axis] === ALONG).map((axis) => row(3 + 3 * axis)),
  };
}

/** The block's volume, or else the transfinite interpolant of its sides. */
export const blockJet = (block: BlockShape, t: Point): Jet => partJet(block, [ALONG, ALONG, ALONG], t);

export const determinantOf = ({ derivatives: [a, b, c] }: Jet): number => dot(cross(a, b), c);

/** The side's patch, or else the Coons patch of its edges. */
export function sideJet(block: BlockShape, side: number, u: number, v: number): Jet {
  const { patch } = block.sides[side];
  if (patch) return evaluateNurbs(patch, [u, v]);
  const [first, second] = otherAxes(side >> 1);
  return partJet(block, sideEnds(side), withEnd(withEnd([0, 0, 0], first, u), second, v));
}

export interface SurfacePoint {
  readonly position: Point;
  /** Outward, of unit length; zero on a side that has no area. */
  readonly normal: Point;
}

/** A point of a block's side. Where the tangents fail, as at a pole, the normal is that of a point close by. */
export function sidePoint(block: BlockShape, side: number, u: number, v: number): SurfacePoint {
  const jet = sideJet(block, side, u, v);
  for (const step of [0, 1e-7, 1e-5, 1e-3, 1e-1]) {
    const nudged = (t: number): number => t + (t > 0.5 ? -step : step);
    const [a, b] = (step ? sideJet(block, side, nudged(u), nudged(v)) : jet).derivatives;
    const normal = cross(a, b);
    if (norm(normal) > 1e-10 * (dot(a, a) + dot(b, b)))
      return { position: jet.point, normal: times(outwardSign(side) / norm(normal), normal) };
  }
  return { position: jet.point, normal: [0, 0, 0] };
}
