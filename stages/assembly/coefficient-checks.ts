import {
  add,
  and,
  apply,
  constantField,
  divide,
  evaluator,
  multiply,
  select,
  subtract,
  type Field,
} from "../fields/index.js";
import {
  cross,
  dot,
  invalidInput,
  raise,
  showNumber,
  showPoint,
  triple,
  type Point,
} from "../numerics/index.js";
import type { WeakForm } from "./weak-form.js";

/** Raises unless a coefficient's value at a point is finite. */
export function requireFinite(value: number, place: string, position: Point): number {
  if (Number.isFinite(value)) return value;
  const subject =
    place === "exact" ? "the exact solution, or the source or data derived from it," : "the value";
  const remedy = "look for a division by zero, or a root or logarithm of a negative number";
  return raise(invalidInput(place, value, `${subject} is ${value} at ${showPoint(position)}: ${remedy}`));
}

export const finiteAt = (field: Field, place: string, position: Point, normal: Point = [0, 0, 0]): number =>
  requireFinite(evaluator(field)(...position, ...normal), place, position);

const ASYMMETRY = 1e-10;

/** Raises unless these are the entries of a symmetric, positive definite K. */
export function requireElliptic(entries: readonly number[], position: Point): void {
  const place = "equation.diffusion";
  for (const entry of entries) requireFinite(entry, place, position);
  if (entries.length === 1) {
    if (entries[0] > 0) return;
    raise(
      invalidInput(
        place,
        entries[0],
        `K must be positive everywhere, and is ${showNumber(entries[0])} at ${showPoint(position)}`,
      ),
    );
  }
  const largest = Math.max(...entries.map(Math.abs));
  const [a, b, c] = triple((i) => triple((j) => entries[3 * i + j] / largest));
  const symmetric = [a[1] - b[0], a[2] - c[0], b[2] - c[1]].every(
    (difference) => !(Math.abs(difference) > ASYMMETRY),
  );
  // Sylvester's criterion.
  if (symmetric && a[0] > 0 && a[0] * b[1] > a[1] * b[0] && dot(a, cross(b, c)) > 0) return;
  const rows = triple(
    (i) =>
      `[${entries
        .slice(3 * i, 3 * i + 3)
        .map(showNumber)
        .join(", ")}]`,
  ).join(", ");
  const demand = symmetric ? "positive definite" : "symmetric";
  raise(
    invalidInput(
      place,
      entries,
      `K must be ${demand} everywhere, and is [${rows}] at ${showPoint(position)}`,
    ),
  );
}

/** Names the coefficient that a kernel found at fault at a point. */
export function blameCoefficient(form: WeakForm, position: Point): never {
  requireElliptic(
    form.diffusion.map((entry) => finiteAt(entry, "equation.diffusion", position)),
    position,
  );
  form.convection?.forEach((entry, i) => finiteAt(entry, `equation.convection[${i}]`, position));
  if (form.reaction) finiteAt(form.reaction, "equation.reaction", position);
  finiteAt(form.source, form.sourcePlace, position);
  return raise(
    invalidInput(
      "equation",
      position,
      `a coefficient overflows, or K is singular to round-off, at ${showPoint(position)}`,
    ),
  );
}

const isPositive = (field: Field): Field => apply("less", constantField(0), field);

/** Sylvester's criterion, as the pivots of an elimination, so that nothing underflows. */
function isDefinite([xx, xy, xz, , yy, yz, , , zz]: readonly Field[]): Field {
  if (!xy) return isPositive(xx);
  const less = (entry: Field, a: Field, b: Field, pivot: Field): Field =>
    subtract(entry, multiply(a, divide(b, pivot)));
  const [second, coupling] = [less(yy, xy, xy, xx), less(yz, xy, xz, xx)];
  return [xx, second, less(less(zz, xz, xz, xx), coupling, coupling, second)].map(isPositive).reduce(and);
}

type Coefficients = Pick<WeakForm, "diffusion" | "convection" | "reaction">;

/** Whether the coefficients are finite and K, if there is one, is positive definite. */
export function isSound({ diffusion, convection, reaction }: Coefficients): Field {
  const size = [...diffusion, ...(convection ?? []), ...(reaction ? [reaction] : [])]
    .map((field) => apply("abs", field))
    .reduce(add);
  const isFinite = apply("less", size, constantField(Infinity));
  return diffusion.length > 0 ? and(isFinite, isDefinite(diffusion)) : isFinite;
}

export const nanUnlessSound = (coefficients: Coefficients): Field =>
  select(isSound(coefficients), constantField(0), constantField(NaN));

export const finiteOrZero = (field: Field): Field =>
  select(apply("less", apply("abs", field), constantField(Number.MAX_VALUE)), field, constantField(0));
