import * as E from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import { evaluateConstant, type Parameters } from "../../../stages/fields/index.js";
import { didYouMean } from "../../../stages/numerics/index.js";
import { codec, mismatch, type Codec, type Schema } from "./codec.js";

export interface Range {
  readonly expected: string;
  readonly schema: Schema;
  readonly holds: (value: number) => boolean;
}

export const FINITE: Range = {
  expected: "a finite number",
  schema: { type: "number" },
  holds: Number.isFinite,
};

export const POSITIVE: Range = {
  expected: "a number above 0",
  schema: { type: "number", exclusiveMinimum: 0 },
  holds: (value) => value > 0 && value < Infinity,
};

export const FRACTION: Range = {
  expected: "a number above 0 and below 1, such as 1e-6",
  schema: { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 },
  holds: (value) => value > 0 && value < 1,
};

export const COUNTING: Range = {
  expected: "a whole number, 1 or more",
  schema: { type: "integer", minimum: 1 },
  holds: (value) => Number.isInteger(value) && value >= 1,
};

export const DEGREE: Range = {
  expected: "a whole number from 1 to 6",
  schema: { type: "integer", minimum: 1, maximum: 6 },
  holds: (value) => COUNTING.holds(value) && value <= 6,
};

/** A number, which may be written in quotes or as an expression in the parameters. */
export const quantity = (
  parameters: Parameters,
  { expected, schema, holds }: Range = FINITE,
): Codec<number> =>
  codec({ ...schema, type: [schema.type, "string"] }, (value, context) => {
    const number =
      typeof value === "string"
        ? evaluateConstant(value.normalize(), { place: "", parameters })
        : E.right(value);
    if (E.isLeft(number)) return t.failure(value, context, number.left.message);
    return typeof number.right === "number" && holds(number.right)
      ? t.success(number.right)
      : mismatch(value, context, expected);
  });

/** Text that YAML may have taken for a number or a truth value. */
export const label = (expected: string): Codec<string> =>
  codec({ type: ["string", "number", "boolean"], minLength: 1 }, (value, context) =>
    ["string", "number", "boolean"].includes(typeof value) && value !== ""
      ? t.success(String(value))
      : mismatch(value, context, expected),
  );

export const choice = <const A extends string>(options: readonly A[]): Codec<A> =>
  codec({ enum: options }, (value, context) => {
    const word = typeof value === "string" ? value.trim() : "";
    const chosen = options.find((option) => option === word.toLowerCase());
    return chosen
      ? t.success(chosen)
      : mismatch(value, context, `one of ${options.join(", ")}`, didYouMean(word, options));
  });

export const flag: Codec<boolean> = codec({ type: "boolean" }, (value, context) =>
  typeof value === "boolean" ? t.success(value) : mismatch(value, context, "true or false"),
);
