import {
  callsFunction,
  constantOf,
  derivative,
  toField,
  type Coefficient,
  type Field,
} from "../fields/index.js";
import { invalidInput, orThrow, raise, triple, type Triple } from "../numerics/index.js";
import { diffusionLaw, manufacturedLoad, type DiffusionCoefficients, type State } from "../physics/index.js";
import type { BoundaryValueProblem, Exact } from "./equation.js";

/** The equation's coefficients as fields. */
export interface WeakForm extends DiffusionCoefficients {
  readonly source: Field;
  /** Where the source comes from, to name in an error. */
  readonly sourcePlace: string;
  readonly exact?: State;
}

type Read = (coefficient: Coefficient, place: string) => Field;

export const isZero = (field: Field): boolean => constantOf(field) === 0;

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

function readExact(exact: Exact, read: Read): State {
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

function deriveSource(coefficients: DiffusionCoefficients, exact: State): Field {
  const law = diffusionLaw(coefficients);
  if (law.at([exact])[0].flux.some(callsFunction))
    raise(
      invalidInput(
        "equation.source",
        undefined,
        "the source cannot be derived through a plain function: give it",
      ),
    );
  return manufacturedLoad(law, [exact])[0];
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
