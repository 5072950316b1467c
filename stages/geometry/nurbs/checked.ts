import {
  dimensionOf,
  distance,
  invalidInput,
  product,
  raise,
  range,
  type SplineSpace,
} from "../../numerics/index.js";
import { boxAround, lengthTolerance } from "../blocks/welding.js";
import { GEOMETRY_LIMITS } from "../limits.js";
import { withoutIdleSpans } from "./idle-spans.js";
import { boundaryOf, controlAt, controlPoints, tabulate, type ControlPoint } from "./net.js";
import type { Nurbs } from "./nurbs.js";
import { knotsRepeated, restrict } from "./respace.js";

/** A NURBS map as it comes: nothing is checked, and the knots may be unclamped and on any interval. */
export interface RawNurbs {
  readonly degrees: readonly number[];
  readonly knots: readonly (readonly number[])[];
  /** The number of control points along each parameter. */
  readonly counts: readonly number[];
  readonly control: (index: readonly number[]) => ControlPoint;
  /** Where a part of the input is, for messages. */
  readonly placeOf: (key: "degrees" | "knots" | "points" | "weights", index: readonly number[]) => string;
}

const isUsable = (value: number): boolean =>
  typeof value === "number" && Math.abs(value) <= GEOMETRY_LIMITS.magnitude;

function checkedSpace({ degrees, knots: all, counts, placeOf }: RawNurbs, axis: number): SplineSpace {
  const [degree, given, count] = [degrees[axis], all[axis], counts[axis]];
  const refuse = (message: string): never => raise(invalidInput(placeOf("knots", [axis]), given, message));
  if (!Number.isInteger(degree) || degree < 1 || degree > GEOMETRY_LIMITS.degree)
    raise(
      invalidInput(
        placeOf("degrees", [axis]),
        degree,
        `The degree ${degree} must be a whole number from 1 to the limit of ${GEOMETRY_LIMITS.degree}.`,
      ),
    );
  given.forEach((knot, i) => {
    if (!isUsable(knot)) refuse(`Knot ${i + 1} is ${knot}: give a finite number.`);
    if (knot < given[i - 1])
      refuse(`Knots must not decrease, but knot ${i + 1} (${knot}) follows ${given[i - 1]}.`);
  });
  if (count <= degree)
    raise(
      invalidInput(
        placeOf("points", []),
        count,
        `Degree ${degree} needs at least ${degree + 1} control points along its direction, but there are ${count}.`,
      ),
    );
  // Rhino and openNURBS leave out the first and the last knot, which affect nothing.
  const knots =
    given.length === count + degree - 1 ? [given[0], ...given, given[given.length - 1]] : [...given];
  if (knots.length !== count + degree + 1)
    refuse(
      `${count} control points of degree ${degree} need ${count + degree + 1} knots, but there are ${given.length}.`,
    );
  const length = knots[count] - knots[degree];
  if (!(length > 0))
    refuse(`The knots leave no interval: knots ${degree + 1} and ${count + 1} are both ${knots[count]}.`);
  for (let i = 1; i < knots.length; i++)
    if (knots[i] - knots[i - 1] < 1e-10 * length) knots[i] = knots[i - 1];
  return { degree, knots };
}

function checkedControl({ control, placeOf }: RawNurbs, index: readonly number[]): ControlPoint {
  const { point, weight } = control(index);
  if (!isUsable(weight) || !(weight >= 1 / GEOMETRY_LIMITS.magnitude))
    raise(
      invalidInput(
        placeOf("weights", index),
        weight,
        `The weight ${weight} must be a positive, finite number.`,
      ),
    );
  if (point.length !== 3 || !point.every(isUsable))
    raise(
      invalidInput(
        placeOf("points", index),
        point,
        `The point [${point.join(", ")}] must be three finite numbers, each below ${GEOMETRY_LIMITS.magnitude}.`,
      ),
    );
  return { point, weight };
}

/** Lowers to the degree each inner multiplicity that is above it, which the map must bear without a tear. */
function withoutTears(nurbs: Nurbs, axis: number, place: string): Nurbs {
  const space = nurbs.spaces[axis];
  const { degree, knots } = space;
  return knotsRepeated(space, degree + 1).reduce((whole, t) => {
    const [before, after] = [
      boundaryOf(restrict(whole, axis, 0, t), axis, 1),
      boundaryOf(restrict(whole, axis, t, 1), axis, 0),
    ];
    const tolerance = lengthTolerance(boxAround(controlPoints(whole)), 1e-5);
    const start = before.spaces.map(() => 0);
    const ratio = controlAt(before, start).weight / controlAt(after, start).weight;
    tabulate(before.spaces, (index) => {
      const [a, b] = [controlAt(before, index), controlAt(after, index)];
      if (distance(a.point, b.point) > tolerance || Math.abs((ratio * b.weight) / a.weight - 1) > 1e-4)
        raise(
          invalidInput(
            place,
            knots,
            `A knot is repeated more than ${degree} times, the degree, and the shape tears there. Remove a repeat, or close the gap.`,
          ),
        );
      return a;
    });
    const present = whole.spaces[axis];
    const first = present.knots.indexOf(t);
    const excess = present.knots.lastIndexOf(t) + 1 - first - degree;
    return tabulate(
      whole.spaces.with(axis, { degree, knots: present.knots.toSpliced(first, excess) }),
      (index) => {
        if (index[axis] < first) return controlAt(whole, index);
        const { point, weight } = controlAt(whole, index.with(axis, index[axis] + excess));
        return { point, weight: ratio * weight };
      },
    );
  }, nurbs);
}

/** Checks a map, and gives it knots clamped on [0, 1] with no inner multiplicity above the degree. */
export function checkedNurbs(raw: RawNurbs): Nurbs {
  const size = product(raw.counts);
  if (size > GEOMETRY_LIMITS.controlPoints)
    raise(
      invalidInput(
        raw.placeOf("points", []),
        size,
        `${size} control points are above the limit of ${GEOMETRY_LIMITS.controlPoints}.`,
      ),
    );
  const spaces = range(raw.counts.length).map((axis) => checkedSpace(raw, axis));
  return spaces.reduce(
    (nurbs, space, axis) => {
      const clamped = restrict(nurbs, axis, space.knots[space.degree], space.knots[dimensionOf(space)]);
      return withoutTears(withoutIdleSpans(clamped, axis), axis, raw.placeOf("knots", [axis]));
    },
    tabulate(spaces, (index) => checkedControl(raw, index)),
  );
}
