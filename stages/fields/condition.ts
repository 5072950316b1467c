import { attempt, range, type Point, type Result } from "../numerics/index.js";
import { readField, refuseValue, type ReadOptions } from "./coefficient.js";
import { add, apply, multiply, scale, select, subtract } from "./graph/algebra.js";
import { derivative } from "./graph/derivative.js";
import { constantField, coordinate, ZERO, type Field } from "./graph/field.js";
import { COORDINATES } from "./language/vocabulary.js";
import { evaluator } from "./program/interpreter.js";

const ROUND_OFF = 1e-9;
const TRUTH_VALUED: readonly string[] = ["less", "atMost", "equal", "select", "constant"];

const magnitude = (parts: readonly Field[]): Field => parts.map((part) => apply("abs", part)).reduce(add);

/** Round-off in both sides, and the effect on their difference of round-off in the point. */
function slack(a: Field, b: Field, size: number): Field {
  const steepness = magnitude(range(3).map((axis) => derivative(subtract(a, b), axis)));
  const finite = select(apply("less", steepness, constantField(Infinity)), steepness, ZERO);
  const reach = magnitude([constantField(size), ...range(3).map(coordinate)]);
  return scale(ROUND_OFF / 2, add(magnitude([a, b]), multiply(finite, reach)));
}

/**
 * A condition on x, y, z, in which sides that differ by round-off are equal: z == 0 and z <= 0 hold on a
 * computed plane z = 0, and z > 0 does not. The `size` of the solid sets the scale near the origin.
 */
export const toCondition = (
  text: string,
  { size = 0, ...options }: ReadOptions & { readonly size?: number },
): Result<(point: Point) => boolean> =>
  attempt(() => {
    const field = readField(text, options, COORDINATES, (a, b) => slack(a, b, size));
    if (!TRUTH_VALUED.includes(field.kind))
      refuseValue(options.place, text, "it is a number, not a condition. Compare it, as in z == 0 or x > 1.");
    const evaluate = evaluator(field);
    return ([x, y, z]) => Boolean(evaluate(x, y, z, 0, 0, 0));
  });
