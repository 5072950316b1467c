import * as E from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import type { BoundaryEntry, Equation, Exact } from "../../../stages/assembly/index.js";
import { toField, type Coefficient, type Parameters } from "../../../stages/fields/index.js";
import { codec, described, isMapping, mismatch, oneOf, type Codec } from "./codec.js";
import { listOf, mappingOf, tripleOf, withOneOf } from "./collections.js";
import { label } from "./scalars.js";

/** Expressions are tried here, so that a slip shows before a geometry is meshed. They stay as written, with accents composed. */
const coefficient = (parameters: Parameters, onBoundary: boolean = false): Codec<Coefficient> =>
  codec({ type: ["number", "string"] }, (value, context) => {
    if (!["number", "string", "function"].includes(typeof value))
      return mismatch(
        value,
        context,
        "a number or an expression",
        isMapping(value) ? " Put quotes around one that holds a colon." : "",
      );
    if (onBoundary && typeof value === "string" && value.trim() === "exact") return t.success("exact");
    const given = typeof value === "string" ? value.normalize() : (value as Coefficient);
    const field = toField(given, { place: "", parameters, normals: onBoundary });
    return E.isLeft(field) ? t.failure(value, context, field.left.message) : t.success(given);
  });

export function equationCodec(parameters: Parameters): Codec<Equation> {
  const scalar = coefficient(parameters);
  const matrix = tripleOf(
    tripleOf(scalar, "a row of three entries"),
    "a scalar, or a symmetric matrix of three rows",
  );
  const diffusion = oneOf<Equation["diffusion"]>([scalar, matrix], (value) =>
    Array.isArray(value) ? matrix : scalar,
  );
  return mappingOf(
    {},
    {
      diffusion: described("K: a scalar or a symmetric 3 × 3 matrix. The default is 1.", diffusion),
      convection: described("The velocity β.", tripleOf(scalar, "three entries, [βx, βy, βz]")),
      reaction: described("The coefficient c. The default is 0.", scalar),
      source: described("The right side f. The default is 0, or follows from exact.", scalar),
    },
  );
}

export function boundaryCodec(parameters: Parameters): Codec<readonly BoundaryEntry[]> {
  const data = coefficient(parameters, true);
  const name = label("a face's name, a list of names, or all");
  const names = listOf(name, "at least one face's name", 1);
  const on = oneOf<string | readonly string[]>([name, names], (value) =>
    Array.isArray(value) ? names : name,
  );
  const condition = label("a condition such as z == 0");
  const where = codec<unknown>(condition.schema, (value, context) =>
    typeof value === "function"
      ? t.success(value)
      : E.map((text: string) => text.normalize())(condition.type.validate(value, context)),
  );
  const robin = mappingOf(
    {
      coefficient: described("The factor of u, such as a film coefficient.", data),
      value: described("The right side, such as the film coefficient times the ambient value.", data),
    },
    {},
  );
  const entry = mappingOf(
    {},
    {
      on: described("A face's name, a list of names, or all.", on),
      where: described("A condition on x, y, z. It selects the faces on which it holds throughout.", where),
      dirichlet: described("g in u = g.", data),
      neumann: described("g in K∇u·n = g, with n outward.", data),
      robin: described("K∇u·n + coefficient·u = value.", robin),
    },
  );
  const complete = withOneOf(["dirichlet", "neumann", "robin"], withOneOf(["on", "where"], entry));
  return listOf(
    complete as Codec<BoundaryEntry>,
    "a list of entries, each after a dash, as in - { on: all, dirichlet: 0 }",
  );
}

export function exactCodec(parameters: Parameters): Codec<Exact> {
  const scalar = coefficient(parameters);
  const parts = mappingOf(
    {
      value: described("The solution.", scalar),
      gradient: described("Its gradient.", tripleOf(scalar, "three entries")),
    },
    { source: described("The right side that it satisfies.", scalar) },
  );
  return oneOf<Exact>([scalar, parts], (value) => (isMapping(value) ? parts : scalar));
}
