import { add, apply, multiply, power, select } from "./algebra.js";
import { constantField, REGION, uses, type Field } from "./field.js";
import type { Operation } from "./operations.js";
import { listSteps } from "./steps.js";

/** The operation on new operands, simplified as it would have been had they been written there. */
function rebuilt(kind: Operation, [a, b, c]: readonly Field[]): Field {
  if (kind === "add") return add(a, b);
  if (kind === "multiply") return multiply(a, b);
  if (kind === "pow") return power(a, b);
  return kind === "select" ? select(a, b, c) : apply(kind, ...[a, b, c].filter(Boolean));
}

/** The field with an expression in the place of the region, u, t or the rate. */
export function substitute(field: Field, variable: Field, by: Field): Field {
  if (!uses(field, variable)) return field;
  const { steps, results } = listSteps([field]);
  const replaced: Field[] = [];
  for (const { field: own, operands } of steps)
    if (!uses(own, variable) || own.kind === "constant" || own.kind === "function") replaced.push(own);
    else
      replaced.push(
        own.kind === "input"
          ? by
          : rebuilt(
              own.kind,
              operands.map((operand) => replaced[operand]),
            ),
      );
  return replaced[results[0]];
}

/** The field that is `fields[r]` in region r. */
export function byRegion(fields: readonly Field[]): Field {
  // Halving keeps the graph shallow, and merges runs of equal fields.
  const between = (from: number, to: number): Field => {
    const middle = (from + to) >> 1;
    return to - from === 1
      ? fields[from]
      : select(apply("less", REGION, constantField(middle)), between(from, middle), between(middle, to));
  };
  return between(0, fields.length);
}
