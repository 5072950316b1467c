import { view, type ReadonlyArrayView } from "../numerics/index.js";
import type { Solution } from "../solve/index.js";
import { squaredIndicators } from "./indicators.js";
import type { LoadedSolution } from "./volume-integrals.js";

/** The a posteriori estimate of the error; recovery.ts states the method. */
export interface Estimate {
  /** Of ‖K^½ ∇(u − u_h)‖. */
  readonly energy: number;
  /** `energy` over ‖K^½ ∇u_h‖; 0 where the solution is constant. */
  readonly relative: number;
  /** For each cell, in the order of `allCells`. Their squares add up to the square of `energy`. */
  readonly indicators: ReadonlyArrayView;
}

/** Whether all that varies in the solution is what the linear solver and round-off left. */
function isConstant({ solver }: Solution, { min, max }: Readonly<Record<"min" | "max", number>>): boolean {
  const noise = Math.min(1e-5, Math.max(1e-12, 1e3 * solver.residual));
  return max - min <= noise * Math.abs(max);
}

export function estimateOf(
  loaded: LoadedSolution,
  solution: Solution,
  values: Readonly<Record<"min" | "max", number>>,
): Estimate {
  const { squares, total, solutionEnergy } = squaredIndicators(loaded, solution.problem.form);
  const [energy, norm] = loaded.machine.parts.sum([total, solutionEnergy]).map(Math.sqrt);
  for (let cell = 0; cell < squares.length; cell++) squares[cell] = Math.sqrt(squares[cell]);
  return { energy, relative: isConstant(solution, values) ? 0 : energy / norm, indicators: view(squares) };
}
