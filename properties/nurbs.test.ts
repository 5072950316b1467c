import fc from "fast-check";
import reference from "nurbs";
import { describe, expect, it } from "vitest";
import { evaluateNurbs, makePatch } from "../stages/geometry/index.js";
import { mapPoints, reverseAlong } from "../stages/geometry/nurbs/net.js";
import { commonSpace, inSpace, restrict } from "../stages/geometry/nurbs/respace.js";
import { breaksOf, bSplinesAt, orThrow, sum } from "../stages/numerics/index.js";
import { nearPoint } from "../test/geometry/invariants.js";
import { inputOf } from "../test/geometry/surfaces.js";
import { position } from "./generators/solids.js";
import { nurbs, parameter, patch, splineSpace } from "./generators/splines.js";

const map = fc.integer({ min: 1, max: 3 }).chain((dimension) => nurbs(dimension, { maxSpans: 3 }));
const parameters = fc.tuple(parameter, parameter, parameter);
const law =
  (...parts) =>
  () =>
    fc.assert(fc.property(...parts));

describe("NURBS", () => {
  it(
    "have B-splines that are a partition of unity",
    law(splineSpace(), parameter, (space, t) => {
      const { values, slopes } = bSplinesAt(space, t);
      expect(Math.min(...values)).toBeGreaterThanOrEqual(0);
      expect([sum(values), sum(slopes)]).toEqual(nearPoint([1, 0]));
    }),
  );

  it(
    "move with their control points, as the rational functions sum to one",
    law(map, parameters, position, (shape, at, offset) => {
      const shift = (point) => point.map((x, c) => x + offset[c]);
      expect(evaluateNurbs(mapPoints(shape, shift), at).point).toEqual(
        nearPoint(shift(evaluateNurbs(shape, at).point)),
      );
    }),
  );

  it(
    "have derivatives that match central differences",
    law(map, parameters, (shape, shares) => {
      const at = shape.spaces.map((space, axis) => {
        const [from, to] = breaksOf(space).slice(-2);
        return from + (0.1 + 0.8 * shares[axis]) * (to - from);
      });
      evaluateNurbs(shape, at).derivatives.forEach((derivative, axis) => {
        const [before, after] = [-1e-6, 1e-6].map(
          (step) => evaluateNurbs(shape, at.with(axis, at[axis] + step)).point,
        );
        expect(derivative).toEqual(
          nearPoint(
            after.map((x, c) => (x - before[c]) / 2e-6),
            6,
          ),
        );
      });
    }),
  );

  it(
    "agree with the nurbs package, unclamped and on any interval too",
    law(patch(), parameter, parameter, fc.nat(5), (shape, u, v, stretch) => {
      const input = inputOf(shape);
      const knots = input.knots.map((line) => line.map((t, i) => 3 * t - 2 + stretch * i));
      const other = reference({ points: input.points, weights: input.weights, degree: input.degrees, knots });
      const at = [u, v].map((t, axis) =>
        Math.min(other.domain[axis][1], (1 - t) * other.domain[axis][0] + t * other.domain[axis][1]),
      );
      expect(evaluateNurbs(orThrow(makePatch({ ...input, knots })), [u, v]).point).toEqual(
        nearPoint(other.evaluate([], ...at)),
      );
    }),
  );

  it(
    "keep their points and weight function under degree elevation and knot insertion",
    law(map, splineSpace({ maxDegree: 6 }), parameters, (shape, other, at) => {
      const space = commonSpace([shape.spaces[0], other]);
      const [before, after] = [shape, inSpace(shape, 0, space)].map((each) => evaluateNurbs(each, at));
      expect(space.degree).toBe(Math.max(shape.spaces[0].degree, other.degree));
      expect([...after.point, after.weight]).toEqual(nearPoint([...before.point, before.weight]));
    }),
  );

  it(
    "keep their points when cut and reversed",
    law(map, parameters, (shape, at) => {
      const piece = reverseAlong(restrict(shape, 0, 0.25, 0.75), 0);
      expect(evaluateNurbs(piece, at).point).toEqual(
        nearPoint(evaluateNurbs(shape, at.with(0, 0.75 - at[0] / 2)).point),
      );
    }),
  );
});
