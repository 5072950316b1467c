import { didYouMean } from "../../numerics/index.js";
import type { Field } from "../graph/field.js";
import type { Refuse } from "./syntax.js";
import { COORDINATES, functions, NORMALS } from "./vocabulary.js";

/** What an expression may refer to, and how it fails. */
export interface Scope {
  readonly symbols: ReadonlyMap<string, Field>;
  /** By how much two sides of a comparison may differ and still be equal. */
  readonly slack: (a: Field, b: Field) => Field;
  readonly refuse: Refuse;
}

const FUNCTIONS = /* @__PURE__ */ functions();

const KEYWORDS = "exact and or not xor mod in to true false null undefined NaN Infinity".split(" ");

/** Whether an expression could refer to a parameter by this name. The parser knows Latin and Greek letters. */
export const isFreeName = (name: string): boolean =>
  /^(?!\d)[\w\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02af\u0370-\u03ff]+$/.test(name) &&
  ![...KEYWORDS, ...COORDINATES, ...NORMALS].includes(name);

export function lookUp(name: string, { symbols, refuse }: Scope): Field {
  const field = symbols.get(name);
  if (field) return field;
  if (COORDINATES.includes(name))
    refuse(`it must be a constant, so it cannot use ${name}. Use numbers and parameters.`);
  if (NORMALS.includes(name)) refuse(`the normal ${name} is known only in boundary data. Remove it here.`);
  if (name === "u")
    refuse(
      '"u" is unknown here: only coefficients of the equation and natural boundary data can depend on the solution.',
    );
  if (name === "t")
    refuse(
      '"t" is unknown here. It is the time in the data of a problem that has the key "time"; or define it under parameters.',
    );
  if (FUNCTIONS.has(name)) refuse(`${name} is a function. Give its argument in brackets, as in ${name}(x).`);
  const known = [...symbols.keys()];
  return refuse(
    `"${name}" is unknown.${didYouMean(name, known)} Define it under parameters, or use one of ${known.join(", ")}.`,
  );
}

export function callFunction(name: string, operands: readonly Field[], { symbols, refuse }: Scope): Field {
  const builtin = FUNCTIONS.get(name);
  if (!builtin) {
    if (symbols.has(name)) refuse(`${name} is not a function. For a product, write ${name}*(…).`);
    const known = [...FUNCTIONS.keys()];
    return refuse(`there is no function "${name}".${didYouMean(name, known)} There are ${known.join(", ")}.`);
  }
  const { fewest, most, build } = builtin;
  if (operands.length >= fewest && operands.length <= most) return build(operands);
  const wanted = fewest === most ? String(most) : `${fewest} or ${most === Infinity ? "more" : most}`;
  return refuse(
    `${name} takes ${wanted} argument${most === 1 ? "" : "s"}, not ${operands.length}. ` +
      "A comma separates arguments; decimals take a point.",
  );
}
