import fc from "fast-check";
import type { Nurbs } from "../../stages/geometry/index.js";
import {
  dimensionOf,
  grevillePoints,
  product,
  range,
  sum,
  view,
  type SplineSpace,
} from "../../stages/numerics/index.js";

/** Hundredths from `least` to `most`, shrinking towards 0 or the end nearest to it. */
export const hundredths = (least: number, most: number): fc.Arbitrary<number> =>
  fc.integer({ min: Math.round(100 * least), max: Math.round(100 * most) }).map((n) => n / 100);

/** A parameter in [0, 1], the ends included. */
export const parameter: fc.Arbitrary<number> = fc.integer({ min: 0, max: 997 }).map((n) => n / 997);

export interface SpaceOptions {
  readonly maxDegree?: number;
  readonly maxSpans?: number;
}

/** Knots clamped on [0, 1], uneven, and repeated up to the degree. It shrinks to one linear span. */
export const splineSpace = ({ maxDegree = 4, maxSpans = 4 }: SpaceOptions = {}): fc.Arbitrary<SplineSpace> =>
  fc
    .tuple(
      fc.integer({ min: 1, max: maxDegree }),
      fc.array(fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: maxDegree })), {
        minLength: 1,
        maxLength: maxSpans,
      }),
    )
    .map(([degree, spans]) => {
      const lengths = spans.map(([length]) => length);
      const starts = spans.flatMap(([, repeats], i) =>
        range(i === 0 ? degree + 1 : Math.min(degree, repeats)).map(
          () => sum(lengths.slice(0, i)) / sum(lengths),
        ),
      );
      return { degree, knots: [...starts, ...range(degree + 1).map(() => 1)] };
    });

/** Numbers in [−1, 1] without end: a short list, repeated. It shrinks to zeros, whatever the size of the net. */
export const noise: fc.Arbitrary<(place: number) => number> = fc
  .array(hundredths(-1, 1), { minLength: 1, maxLength: 23, size: "max" })
  .map((values) =>
    Object.assign((place: number) => values[place % values.length], { toString: () => `noise(${values})` }),
  );

export interface NetOptions extends SpaceOptions {
  /** How far a control point strays from its Greville point, as a share of the least distance between those. */
  readonly wobble?: number;
  /** Weights lie within this factor of 1. */
  readonly spread?: number;
}

/** A disturbed identity map of the unit line, square or cube. */
export const nurbs = (
  dimension: number,
  { wobble = 1, spread = 2, ...options }: NetOptions = {},
): fc.Arbitrary<Nurbs> =>
  fc
    .tuple(fc.array(splineSpace(options), { minLength: dimension, maxLength: dimension }), noise, noise)
    .map(([spaces, shift, weigh]) => {
      const shape = spaces.map(dimensionOf);
      const sites = spaces.map(grevillePoints);
      const gap = Math.min(...sites.flatMap((line) => line.slice(1).map((t, i) => t - line[i])));
      const site = (at: number, axis: number): number =>
        axis < dimension ? sites[axis][Math.floor(at / product(shape.slice(axis + 1))) % shape[axis]] : 0;
      const places = range(product(shape));
      return {
        spaces,
        points: view(
          places.flatMap((at) => range(3).map((c) => site(at, c) + wobble * gap * shift(3 * at + c))),
          [...shape, 3],
        ),
        weights: view(
          places.map((at) => spread ** weigh(at)),
          shape,
        ),
      };
    });

export const curve = (options?: NetOptions): fc.Arbitrary<Nurbs> => nurbs(1, options);
export const patch = (options?: NetOptions): fc.Arbitrary<Nurbs> => nurbs(2, options);
export const volume = (options?: NetOptions): fc.Arbitrary<Nurbs> => nurbs(3, options);
