import { NO_UNKNOWN } from "../basis/index.js";
import {
  compute,
  entries,
  view,
  type EngineOption,
  type ReadonlyArrayView,
  type SparseMatrix,
} from "../numerics/index.js";
import type { LinearSystem } from "./assemble.js";
import { freeRows, rowGatherer, type Rows } from "./stencil/entries.js";

/** Ax = b over the unknowns that are not prescribed, in a form that any solver takes. */
export interface SparseSystem {
  readonly matrix: SparseMatrix;
  /** With the Dirichlet values moved over. */
  readonly rhs: ReadonlyArrayView;
  /** The unknown of each row. */
  readonly unknowns: Readonly<Int32Array>;
}

export interface SystemRows extends Rows {
  /** The first of these rows. */
  readonly from: number;
  readonly rhs: Float64Array;
}

/** A `SparseSystem` that is never held whole. */
export interface StreamedSystem extends Pick<SparseSystem, "unknowns"> {
  /** All rows, in batches of at most so many. Without rows there is one batch, an empty one. */
  readonly batches: (rows?: number) => Generator<SystemRows, void>;
}

const ROWS_PER_BATCH = 2 ** 13;

export function streamedSystem(
  { problem, load, matrix }: LinearSystem,
  { engine }: EngineOption = {},
): StreamedSystem {
  const { unknowns } = problem.basis;
  const { fixed, values } = problem.prescribed;
  const { rowOf, unknownOf } = freeRows(unknowns, fixed);
  const size = unknownOf.length;
  const gather = rowGatherer(matrix.operator, rowOf, size);
  const loads = new Float64Array(size);
  entries(load).forEach((value, slot) => {
    if (rowOf[slot] >= 0) loads[rowOf[slot]] += value;
  });

  function rowsBetween(from: number, to: number): SystemRows {
    const rhs = loads.slice(from, to);
    const moveOver = (row: number, slot: number, value: number): void => {
      if (unknowns[slot] !== NO_UNKNOWN) rhs[row - from] -= value * values[unknowns[slot]];
    };
    return {
      ...compute(engine, (machine) => gather(machine, from, to, moveOver), matrix.resident),
      from,
      rhs,
    };
  }
  return {
    unknowns: unknownOf,
    *batches(rows = ROWS_PER_BATCH) {
      let from = 0;
      do yield rowsBetween(from, Math.min(size, from + rows));
      while ((from += rows) < size);
    },
  };
}

export function sparseSystem(system: LinearSystem, options?: EngineOption): SparseSystem {
  const { unknowns, batches } = streamedSystem(system, options);
  const [{ from, rhs, ...rows }] = batches(Infinity);
  return { matrix: { size: unknowns.length, ...rows }, rhs: view(rhs), unknowns };
}
