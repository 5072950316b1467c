import {
  compute,
  entries,
  view,
  type EngineOption,
  type ReadonlyArrayView,
  type SparseMatrix,
} from "../numerics/index.js";
import type { LinearSystem } from "./assemble.js";
import { freeRows, gatherMatrix, visitEntries } from "./operator-entries.js";

/** Ax = b over the unknowns that are not prescribed, in a form that any solver takes. */
export interface SparseSystem {
  readonly matrix: SparseMatrix;
  /** With the Dirichlet values moved over. */
  readonly rhs: ReadonlyArrayView;
  /** The unknown of each row. */
  readonly unknowns: Readonly<Int32Array>;
}

export const sparseSystem = (
  { problem, load, matrix }: LinearSystem,
  { engine }: EngineOption = {},
): SparseSystem =>
  compute(
    engine,
    (machine) => {
      const { operator } = matrix;
      const { unknowns } = problem.basis;
      const { fixed, values } = problem.prescribed;
      const { rowOf, unknownOf } = freeRows(unknowns, fixed);
      const rhs = new Float64Array(unknownOf.length);
      entries(load).forEach((value, slot) => {
        if (rowOf[slot] >= 0) rhs[rowOf[slot]] += value;
      });
      visitEntries(machine, operator, (row, column, value) => {
        if (rowOf[row] >= 0 && rowOf[column] < 0 && unknowns[column] >= 0)
          rhs[rowOf[row]] -= value * values[unknowns[column]];
      });
      return {
        matrix: gatherMatrix(machine, operator, rowOf, unknownOf.length),
        rhs: view(rhs),
        unknowns: Int32Array.from(unknownOf),
      };
    },
    matrix.resident,
  );
