import {
  add,
  callsFunction,
  constantField,
  constantOf,
  derivative,
  multiply,
  subtract,
  toField,
  type Coefficient,
  type Field,
} from "../fields/index.js";
import { invalidInput, orThrow, raise, triple, type Triple } from "../numerics/index.js";
import type { BoundaryValueProblem, Exact } from "./equation.js";

export interface ExactFields {
  readonly value: Field;
  readonly gradient: Triple<Field>;
}

/** The equation's coefficients as fields. A term that is zero is absent. */
export interface WeakForm {
  /** One entry, or nine by rows. */
  readonly diffusion: readonly Field[];
  readonly convection?: Triple<Field>;
  readonly reaction?: Field;
  readonly source: Field;
  /** Where the source comes from, to name in an error. */
  readonly sourcePlace: string;
  readonly exact?: ExactFields;
}

type Read = (coefficient: Coefficient, place: string) => Field;

export const isZero = (field: Field): boolean => constantOf(field) === 0;
export const innerProduct = (a: Triple<Field>, b: Triple<Field>): Field =>
  triple((i) => multiply(a[i], b[i])).reduce(add);

/** K·v. */
export const timesDiffusion = (diffusion: readonly Field[], vector: Triple<Field>): Triple<Field> =>
  triple((i) =>
    diffusion.length === 1
      ? multiply(diffusion[0], vector[i])
      : innerProduct(
          triple((j) => diffusion[3 * i + j]),
          vector,
        ),
  );

/** K as kernels take it: one row, or xx, xy, xz, yy, yz, zz. */
export const diffusionRows = (diffusion: readonly Field[]): readonly Field[] =>
  diffusion.length === 1 ? diffusion : [0, 1, 2, 4, 5, 8].map((entry) => diffusion[entry]);

function readTriple<A, B>(
  entries: readonly A[],
  place: string,
  read: (entry: A, place: string) => B,
): Triple<B> {
  const isList: boolean = Array.isArray(entries);
  if (!isList || entries.length !== 3)
    raise(invalidInput(place, entries, "this needs a list of three entries"));
  return triple((i) => read(entries[i], `${place}[${i}]`));
}

function readExact(exact: Exact, read: Read): ExactFields {
  if (typeof exact === "function")
    raise(
      invalidInput(
        "exact",
        exact,
        "a plain function cannot be differentiated: give { value, gradient, source }",
      ),
    );
  if (typeof exact === "object")
    return {
      value: read(exact.value, "exact.value"),
      gradient: readTriple(exact.gradient, "exact.gradient", read),
    };
  const value = read(exact, "exact");
  return { value, gradient: triple((axis) => derivative(value, axis)) };
}

/** f = −div(K∇u) + β·∇u + cu. */
function deriveSource(
  { diffusion, convection, reaction }: Omit<WeakForm, "source" | "sourcePlace">,
  { value, gradient }: ExactFields,
): Field {
  const flux = timesDiffusion(diffusion, gradient);
  if (flux.some(callsFunction))
    raise(
      invalidInput(
        "equation.source",
        undefined,
        "the source cannot be derived through a plain function: give it",
      ),
    );
  const lower = [convection && innerProduct(convection, gradient), reaction && multiply(reaction, value)];
  const rest = lower.reduce<Field>((total, term) => (term ? add(total, term) : total), constantField(0));
  return subtract(rest, triple((axis) => derivative(flux[axis], axis)).reduce(add));
}

export function readWeakForm(problem: BoundaryValueProblem): WeakForm {
  const { parameters, diffusion = 1, convection = [0, 0, 0], reaction = 0 } = problem;
  const read: Read = (coefficient, place) => orThrow(toField(coefficient, { place, parameters }));
  const beta = readTriple(convection, "equation.convection", read);
  const c = read(reaction, "equation.reaction");
  const operator = {
    diffusion:
      typeof diffusion === "object"
        ? readTriple(diffusion, "equation.diffusion", (row, place) => readTriple(row, place, read)).flat()
        : [read(diffusion, "equation.diffusion")],
    convection: beta.every(isZero) ? undefined : beta,
    reaction: isZero(c) ? undefined : c,
    exact: problem.exact === undefined ? undefined : readExact(problem.exact, read),
  };
  const given = typeof problem.exact === "object" ? problem.exact.source : undefined;
  if (problem.source === undefined && operator.exact)
    return given === undefined
      ? { ...operator, source: deriveSource(operator, operator.exact), sourcePlace: "exact" }
      : { ...operator, source: read(given, "exact.source"), sourcePlace: "exact.source" };
  return {
    ...operator,
    source: read(problem.source ?? 0, "equation.source"),
    sourcePlace: "equation.source",
  };
}
