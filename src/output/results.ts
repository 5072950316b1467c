import type { HybridMesh } from "../../stages/hybrid-mesh/index.js";
import { entries, range, type ReadonlyArrayView } from "../../stages/numerics/index.js";
import type { Solution } from "../../stages/solve/index.js";

/** A solution with what is known of its error. The values of `solveProblem` and `estimateError` both fit. */
export interface Results {
  readonly solution: Solution;
  readonly estimate?: { readonly indicators: ReadonlyArrayView };
  /** The constant that is taken off the exact solution to match the means, where nothing fixes it. */
  readonly exactShift?: number;
}

/** The fields x, y and z of a mesh. */
export const coordinateFields = ({
  coordinates,
  slots,
}: Pick<HybridMesh, "coordinates" | "slots">): Float64Array[] =>
  range(3).map((c) => entries(coordinates).subarray(c * slots, (c + 1) * slots));

/** The fields x, y, z and u. */
export const solutionFields = ({ problem, coefficients }: Solution): Readonly<Float64Array>[] => [
  ...coordinateFields(problem.basis.mesh),
  entries(coefficients),
];
