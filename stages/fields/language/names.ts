import { nearest } from "../../numerics/index.js";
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

function suggestion(name: string, candidates: readonly string[]): string {
  const meant = nearest(name, candidates);
  return meant === undefined ? "" : ` Did you mean "${meant}"?`;
}

export function lookUp(name: string, { symbols, refuse }: Scope): Field {
  const field = symbols.get(name);
  if (field) return field;
  if (COORDINATES.includes(name))
    refuse(`it must be a constant, so it cannot use ${name}. Use numbers and parameters.`);
  if (NORMALS.includes(name)) refuse(`the normal ${name} is known only in boundary data. Remove it here.`);
  if (FUNCTIONS.has(name)) refuse(`${name} is a function. Give its argument in brackets, as in ${name}(x).`);
  const known = [...symbols.keys()];
  return refuse(
    `"${name}" is unknown.${suggestion(name, known)} Define it under parameters, or use one of ${known.join(", ")}.`,
  );
}

export function callFunction(name: string, operands: readonly Field[], { symbols, refuse }: Scope): Field {
  const builtin = FUNCTIONS.get(name);
  if (!builtin) {
    if (symbols.has(name)) refuse(`${name} is not a function. For a product, write ${name}*(…).`);
    const known = [...FUNCTIONS.keys()];
    return refuse(`there is no function "${name}".${suggestion(name, known)} There are ${known.join(", ")}.`);
  }
  const { fewest, most, build } = builtin;
  if (operands.length >= fewest && operands.length <= most) return build(operands);
  const wanted = fewest === most ? String(most) : `${fewest} or ${most === Infinity ? "more" : most}`;
  return refuse(
    `${name} takes ${wanted} argument${most === 1 ? "" : "s"}, not ${operands.length}. ` +
      "A comma separates arguments; decimals take a point.",
  );
}
