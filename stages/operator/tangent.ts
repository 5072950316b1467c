// A law's derivative by u and ∇u: for a linear law, its coefficients.

import {
  add,
  constantField,
  constantOf,
  derivative,
  finiteOrZero,
  input,
  multiply,
  RATE,
  replaceInputs,
  sameField,
  substitute,
  uses,
  type Field,
} from "../fields/index.js";
import { KERNEL_CONSTANTS, range } from "../numerics/index.js";
import type { Law, Response } from "../physics/index.js";
import { asStates, jetRows, statesOf, testedRows } from "./point.js";

/** Rows and columns go four to a component: the value, then the three derivatives. */
export type Tangent = readonly (readonly Field[])[];

/**
 * Where a law is not linear, the entries read the given field. It may have no finite derivative at some u, as
 * |u|^¼ · u at 0, and any number then serves Newton's method.
 */
export function tangentOf({ components, at }: Law): Tangent {
  const [jet, { FIELD_ROW }] = [jetRows(components), KERNEL_CONSTANTS];
  const inSpace = statesOf(jet).flatMap(({ value, gradient }) => [value, ...gradient]);
  const atGiven = (entry: Field): Field =>
    uses(entry, jet[0]) ? finiteOrZero(replaceInputs(entry, (row) => inSpace[row - FIELD_ROW])) : entry;
  return at(asStates(jet))
    .flatMap(({ source, flux }) => [source, ...flux])
    .map((row) => jet.map((_, column) => atGiven(derivative(row, FIELD_ROW + column))));
}

export const times = (tangent: Tangent, vector: readonly Field[]): Field[] =>
  tangent.map((row) => row.map((entry, column) => multiply(entry, vector[column])).reduce(add));

/** The rows that multiply a test function's jet, where the trial function has this one. */
export function weakRows(tangent: Tangent, jet: readonly Field[]): Field[] {
  const trial = statesOf(jet).flatMap(({ value, gradient }) => [value, ...gradient]);
  const responses = asStates(times(tangent, trial)).map(({ value, gradient }): Response => ({
    source: value,
    flux: gradient,
  }));
  return testedRows(responses);
}

/** The value, or the three derivatives, that an index is among. */
const blockOf = (index: number): number[] =>
  index % 4 === 0 ? [index] : [1, 2, 3].map((axis) => index - (index % 4) + axis);

/** The tangent between jets in the cell's own coordinates, measure included. Where it is symmetric, it is so exactly. */
export function pulledBack(tangent: Tangent): Tangent {
  const indices = range(tangent.length);
  const columns = indices.map((column) =>
    weakRows(
      tangent,
      indices.map((index) => constantField(+(index === column))),
    ),
  );
  const isSymmetric = (row: number, column: number): boolean =>
    blockOf(row).every((i) => blockOf(column).every((j) => sameField(tangent[i][j], tangent[j][i])));
  return indices.map((row) =>
    indices.map((column) =>
      row > column && isSymmetric(row, column) ? columns[row][column] : columns[column][row],
    ),
  );
}

/** The distinct entries that vary, and the tangent that reads them from the input rows after the jet. */
export function hoisted(tangent: Tangent): { readonly varying: Field[]; readonly tangent: Tangent } {
  const varying: Field[] = [];
  const read = (entry: Field): Field => {
    if (constantOf(entry) !== undefined) return entry;
    // The rate changes from one time step to the next, so only its factor is stored.
    if (uses(entry, RATE))
      return add(
        read(substitute(entry, RATE, constantField(0))),
        multiply(RATE, read(derivative(entry, KERNEL_CONSTANTS.RATE_ROW))),
      );
    const known = varying.findIndex((other) => sameField(entry, other));
    return input(KERNEL_CONSTANTS.FIELD_ROW + tangent.length + (known < 0 ? varying.push(entry) - 1 : known));
  };
  return { varying, tangent: tangent.map((row) => row.map(read)) };
}
