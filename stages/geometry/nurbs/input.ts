import { attempt, invalidInput, raise, type Point, type Result } from "../../numerics/index.js";
import { checkedNurbs } from "./checked.js";
import type { Nurbs, Patch } from "./nurbs.js";

type Rows<Entry> = readonly (readonly Entry[])[];

interface NurbsInput<Points, Weights> {
  readonly degrees: readonly number[];
  /** A knot vector for each parameter: clamped or not, on any interval. */
  readonly knots: Rows<number>;
  /** Each [x, y, z], not multiplied by its weight; the first index runs along u. */
  readonly points: Points;
  /** 1 where they are left out. */
  readonly weights?: Weights;
}

export interface CurveInput extends Pick<NurbsInput<Rows<number>, readonly number[]>, "points" | "weights"> {
  readonly degree: number;
  readonly knots: readonly number[];
  /** The face that the curve sweeps out. */
  readonly name?: string;
}

export interface PatchInput extends NurbsInput<Rows<readonly number[]>, Rows<number>> {
  /** The face that the patch belongs to. */
  readonly name?: string;
}

export interface VolumeInput extends NurbsInput<readonly Rows<readonly number[]>[], readonly Rows<number>[]> {
  /** The faces that the sides u = 0, u = 1, v = 0, v = 1, w = 0 and w = 1 belong to. */
  readonly names?: readonly (string | undefined)[];
  /** The region that the volume belongs to. Where some volumes name one, the others are `solid1`, `solid2` and so on. */
  readonly region?: string;
}

const indexed = (place: string, index: readonly number[]): string =>
  place + index.map((i) => `[${i}]`).join("");
const entryAt = (nested: unknown, index: readonly number[]): unknown =>
  index.reduce((inner, i) => (inner as readonly unknown[] | undefined)?.[i], nested);

function requireShape(nested: unknown, counts: readonly number[], place: string, things: string): void {
  if (counts.length === 0) return;
  if (!Array.isArray(nested) || nested.length !== counts[0]) {
    const found = Array.isArray(nested) ? `there are ${nested.length}` : "this is no list";
    raise(invalidInput(place, nested, `Expected ${counts[0]} entries of ${things}, but ${found}.`));
  }
  nested.forEach((inner, i) => requireShape(inner, counts.slice(1), indexed(place, [i]), things));
}

/** A checked map of so many parameters; `place` is the input's own key path. */
export function nurbsOf(input: NurbsInput<unknown, unknown>, dimension: number, place: string): Nurbs {
  const { degrees, knots, points, weights } = input;
  const placeOf = (key: string, index: readonly number[] = []): string =>
    indexed(place ? `${place}.${key}` : key, index);
  requireShape(degrees, [dimension], placeOf("degrees"), "degrees, one for each direction");
  requireShape(knots, [dimension], placeOf("knots"), "knot vectors, one for each direction");
  const counts = degrees.map((_, axis) => {
    const first = new Array<number>(axis).fill(0);
    const row = entryAt(points, first);
    if (!Array.isArray(knots[axis]))
      raise(invalidInput(placeOf("knots", [axis]), knots[axis], "Expected a list of knots."));
    return Array.isArray(row)
      ? row.length
      : raise(invalidInput(placeOf("points", first), row, "Expected a list of control points."));
  });
  requireShape(points, [...counts, 3], placeOf("points"), "points: rows of equal length, of [x, y, z]");
  if (weights !== undefined) requireShape(weights, counts, placeOf("weights"), "weights, one for each point");
  return checkedNurbs({
    degrees,
    knots,
    counts,
    placeOf,
    control: (index) => ({
      point: entryAt(points, index) as Point,
      weight: weights === undefined ? 1 : (entryAt(weights, index) as number),
    }),
  });
}

/** Checks a patch and clamps its knots on [0, 1]. `place` prefixes the key paths of errors. */
export const makePatch = (input: PatchInput, place = ""): Result<Patch> =>
  attempt(() => nurbsOf(input, 2, place));
