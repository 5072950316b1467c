import { dimensionOf, invalidInput, raise, type SplineSpace } from "../numerics/index.js";

/** Raises unless these are so many coordinates of a point in the unit interval, square or cube. */
export function requireInUnitBox(point: readonly number[], dimension: number): void {
  if (point.length !== dimension || !point.every((t) => t >= 0 && t <= 1))
    raise(invalidInput("point", point, `[${point.join(", ")}] must be ${dimension} numbers from 0 to 1`));
}

/** Raises unless the knots are open and the splines continuous, so that the Greville points are distinct. */
export function requireOpenKnots(space: SplineSpace): void {
  const { degree, knots } = space;
  if (!Number.isInteger(degree) || degree < 1)
    raise(invalidInput("degree", degree, `${degree} is not a whole number of at least 1`));
  const refuse = (reason: string): never => raise(invalidInput("knots", knots, reason));
  if (!knots.every(Number.isFinite) || knots.some((knot, i) => knot < knots[i - 1]))
    refuse("knots must be finite numbers that do not decrease");
  const count = dimensionOf(space);
  if (count <= degree || knots[0] !== knots[degree] || knots[count] !== knots[count + degree])
    refuse(`the knots are not open: give the first and the last ${degree + 1} times each`);
  const repeated = knots.find((knot, i) => knot === knots[i + degree] && i > 0 && i < count);
  if (repeated !== undefined)
    refuse(`the knot ${repeated} is repeated so often that two Greville points coincide: remove a repeat`);
}
