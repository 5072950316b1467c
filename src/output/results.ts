import { sampleCells, type CellSampling } from "../../stages/error-estimation/index.js";
import { coordinate, type Field } from "../../stages/fields/index.js";
import { range, type ReadonlyArrayView } from "../../stages/numerics/index.js";
import type { SampleVisitor } from "../../stages/operator/index.js";
import type { State } from "../../stages/physics/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { machineEngine } from "../threads/index.js";

/** A solution with what is known of its error. The values of `solveProblem` and `estimateError` both fit. */
export interface Results {
  readonly solution: Solution;
  readonly estimate?: { readonly indicators: ReadonlyArrayView };
  /** The constant that is taken off the exact solution to match the means, where nothing fixes it. */
  readonly exactShift?: number;
  readonly exactShifts?: readonly number[];
}

/** x, y, z and u. */
export const positionAndValue = ({ value }: State): Field[] => [...range(3).map(coordinate), value];

/** Samples in the memory that the solve has left free. It starts no threads, as compressing takes far longer. */
export const sampleSolution = (solution: Solution, sampling: CellSampling, visit: SampleVisitor): void =>
  sampleCells(solution, { ...sampling, engine: machineEngine({ threads: 1 }) }, visit);
