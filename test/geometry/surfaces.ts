import { cobbPatches } from "../../stages/geometry/shapes/cobb.js";
import type { Nurbs, PatchInput, VolumeInput } from "../../stages/geometry/index.js";
import { boundaryOf, mapPoints, tabulate } from "../../stages/geometry/nurbs/net.js";
import { ruled } from "../../stages/geometry/nurbs/coons.js";
import { restrict } from "../../stages/geometry/nurbs/respace.js";
import { extruded, revolved, turnPoint, Z_AXIS } from "../../stages/geometry/nurbs/sweep.js";
import { range, triple, type Point, type ReadonlyArrayView } from "../../stages/numerics/index.js";

const nested = (array: ReadonlyArrayView): unknown[] =>
  range(array.shape[0]).map((i) => (array.shape.length === 1 ? array.get(i) : nested(array.pick(i))));

/** A map as a user would write it. */
export const inputOf = (nurbs: Nurbs) =>
  ({
    degrees: nurbs.spaces.map(({ degree }) => degree),
    knots: nurbs.spaces.map(({ knots }) => knots),
    points: nested(nurbs.points),
    weights: nested(nurbs.weights),
  }) as PatchInput & VolumeInput;

export const sidesOf = (volume: Nurbs) => range(6).map((side) => boundaryOf(volume, side >> 1, side & 1));

export const spline = (degree: number, knots: number[], points: Point[], weights?: number[]) =>
  tabulate([{ degree, knots }], ([i]) => ({ point: points[i], weight: weights?.[i] ?? 1 }));

export const polyline = (...points: Point[]) =>
  spline(1, [0, ...points.map((_, i) => i / (points.length - 1)), 1], points);

export const quadrilateral = (a: Point, b: Point, c: Point, d: Point) =>
  ruled(polyline(a, b), polyline(c, d));

export const brick = ([x, y, z]: Point, [a, b, c]: Point = [1, 1, 1]) =>
  extruded(quadrilateral([x, y, z], [x + a, y, z], [x, y + b, z], [x + a, y + b, z]), [0, 0, c]);

export const lathed = (profile: Nurbs, from = 0, to = 360) => revolved(profile, Z_AXIS, from, to);

/** An arc of the unit circle in the xz plane, about (centre, 0, 0). */
export const meridian = (from: number, to: number, centre = 0) =>
  mapPoints(
    lathed(
      tabulate([], () => ({ point: [1, 0, 0], weight: 1 })),
      from,
      to,
    ),
    ([x, y]) => [centre + x, 0, y],
  );

/** Cuts each patch into m × n. */
export const diced = (patches: Nurbs[], m: number, n = m) =>
  patches.flatMap((patch) =>
    range(m * n).map((k) =>
      restrict(
        restrict(patch, 0, (k % m) / m, ((k % m) + 1) / m),
        1,
        Math.floor(k / m) / n,
        (Math.floor(k / m) + 1) / n,
      ),
    ),
  );

/** The boundary of a heap of unit cubes. */
export function heap(cubes: Point[]) {
  const filled = new Set(cubes.map(String));
  const beside = (cube: Point, side: number) =>
    triple((c) => cube[c] + (c === side >> 1 ? 2 * (side & 1) - 1 : 0));
  return cubes.flatMap((cube) =>
    sidesOf(brick(cube)).filter((_, side) => !filled.has(String(beside(cube, side)))),
  );
}

export const cubesOf = (a: number, b: number, c: number, keep: (cube: Point) => boolean = () => true) =>
  range(a * b * c)
    .map((k): Point => [k % a, Math.floor(k / a) % b, Math.floor(k / a / b)])
    .filter(keep);

export const sphere = (radius = 1) => cobbPatches([radius, radius, radius]);
export const globe = () => lathed(meridian(-90, 90));
export const ringSector = (degrees = 90) =>
  lathed(quadrilateral([1, 0, 0], [2, 0, 0], [1, 0, 1], [2, 0, 1]), 0, degrees);

const QUARTERS = [0, 90, 180, 270];
const arc = (radius: number, z: number, from: number) =>
  lathed(
    tabulate([], () => ({ point: [radius, 0, z], weight: 1 })),
    from,
    from + 90,
  );

/** A disc as one patch, whose corners are on the circle. */
export const wholeDisc = (radius: number, z: number) =>
  tabulate(
    [0, 1].map(() => ({ degree: 2, knots: [0, 0, 0, 1, 1, 1] })),
    ([i, j]) => {
      const reach = (i + j) % 2 ? radius : radius / 2;
      return {
        point: [reach * (i - j), reach * (i + j - 2), z],
        weight: Math.SQRT1_2 ** ((i % 2) + (j % 2)),
      };
    },
  );

/** A disc as a square and four patches round it. */
export function fiveDisc(radius: number, z: number) {
  const [a, b, c, d] = QUARTERS.map((angle) => turnPoint([radius / 2, 0, z], Z_AXIS, angle));
  return [
    quadrilateral(a, b, d, c),
    ...[
      [a, b],
      [b, c],
      [c, d],
      [d, a],
    ].map((chord, k) => ruled(polyline(...chord), arc(radius, z, 90 * k))),
  ];
}

/** Four patches round a profile. */
export const staves = (profile: Nurbs) => QUARTERS.map((from) => lathed(profile, from, from + 90));

/** The wall of a cavity from radius 1 at z, out to a radius of 2.5, and back to 1 at z + 3. */
export const bulge = (z: number) =>
  spline(
    2,
    [0, 0, 0, 0.25, 0.5, 0.75, 1, 1, 1],
    [
      [1, 0],
      [1, 0.5],
      [2.5, 1],
      [2.5, 2],
      [1, 2.5],
      [1, 3],
    ].map(([r, up]) => [r, 0, z + up]),
  );
