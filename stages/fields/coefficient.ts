import { attempt, invalidInput, raise, type Result } from "../numerics/index.js";
import { constantField, functionField, ZERO, type Field, type PointFunction } from "./graph/field.js";
import { splitFactor } from "./graph/algebra.js";
import type { Scope } from "./language/names.js";
import { parseSyntax } from "./language/syntax.js";
import { translate } from "./language/translate.js";
import { COORDINATES, NORMALS, symbols, type Parameters } from "./language/vocabulary.js";

/** A number, an expression, or in scripts a plain function of the point and the outward normal. */
export type Coefficient = number | string | PointFunction;

export interface ReadOptions {
  /** The key path to name in an error. */
  readonly place: string;
  readonly parameters?: Parameters;
}

const LONGEST_QUOTE = 80;

export function refuseValue(place: string, value: unknown, reason: string): never {
  const text = String(value);
  const shown = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  return raise(invalidInput(place, value, `Cannot use "${shown}": ${reason}`));
}

/** The field of a number or an expression in these variables. */
export function readField(
  value: unknown,
  { place, parameters = {} }: ReadOptions,
  variables: readonly string[],
  slack: Scope["slack"] = () => ZERO,
): Field {
  const refuse = (reason: string): never => refuseValue(place, value, reason);
  const read = (text: string): Field => {
    const scope = { symbols: symbols(parameters, variables), slack, refuse };
    return translate(
      parseSyntax(text, (name) => scope.symbols.has(name), refuse),
      scope,
    );
  };
  const field =
    typeof value === "number"
      ? constantField(value)
      : typeof value === "string"
        ? read(value)
        : refuse("it is neither a number nor an expression. Give one of those.");
  if (!Number.isFinite(splitFactor(field)[0]))
    refuse(
      "its value is not finite. Look for a division by zero, or a root or logarithm of a negative number.",
    );
  return field;
}

/** What a coefficient may use besides x, y and z. */
export interface Variables {
  /** nx, ny and nz, as boundary data may. */
  readonly normals?: boolean;
  readonly u?: boolean;
  readonly t?: boolean;
  /** Not even x, y and z, as for a total. */
  readonly uniform?: boolean;
}

export const toField = (coefficient: Coefficient, options: ReadOptions & Variables): Result<Field> =>
  attempt(() =>
    typeof coefficient === "function" && !options.uniform
      ? functionField(coefficient, options.normals === true)
      : readField(coefficient, options, [
          ...(options.uniform ? [] : COORDINATES),
          ...(options.normals ? NORMALS : []),
          ...(["u", "t"] as const).filter((name) => options[name]),
        ]),
  );

/** The value of a number, or of an expression in the parameters alone. */
export const evaluateConstant = (value: number | string, options: ReadOptions): Result<number> =>
  attempt(() => splitFactor(readField(value, options, []))[0]);
