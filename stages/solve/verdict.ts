import type { LinearSystem } from "../assembly/index.js";
import { invalidInput, raise, showNumber } from "../numerics/index.js";
import type { Outcome } from "./iterate.js";
import type { Solution } from "./solution.js";

// When a solve is done, whichever solver runs it.

export interface StoppingRule {
  /** On the true relative residual, ‖b − Ax‖ / ‖b‖. The default is 1e-8. */
  readonly tolerance?: number;
  /** The default is 500. */
  readonly maxIterations?: number;
}

const DEFAULT_TOLERANCE = 1e-8;
const DEFAULT_ITERATIONS = 500;
/** Where rounding alone keeps the default tolerance out of reach, this much is accepted with a warning. */
const MOST_ROUND_OFF = 1e-5;

/** The rule with its defaults. Raises for one that makes no sense. */
export function completeRule({
  tolerance = DEFAULT_TOLERANCE,
  maxIterations = DEFAULT_ITERATIONS,
}: StoppingRule): Required<StoppingRule> {
  if (!(tolerance > 0 && tolerance < 1))
    raise(invalidInput("solver.tolerance", tolerance, `${tolerance} is not between 0 and 1`));
  if (!Number.isInteger(maxIterations) || maxIterations < 1)
    raise(
      invalidInput(
        "solver.maxIterations",
        maxIterations,
        `${maxIterations} is not a whole number of at least 1`,
      ),
    );
  return { tolerance, maxIterations };
}

export const refuseOverflow = (norm: number): never =>
  raise(invalidInput("equation", norm, "the system overflows: choose units that bring its numbers nearer 1"));

function remedyFor(
  { survey, problem, definite }: LinearSystem,
  outcome: Outcome,
  exhausted: boolean,
): string {
  if (outcome === "round-off") return "Rounding errors allow no less: raise solver.tolerance";
  if (survey.peclet > 1)
    return `The cell Péclet number reaches ${showNumber(survey.peclet)}: use more divisions, to bring it near 1`;
  if (!problem.positive)
    return "The quadrature rule has negative weights, so the matrix may be singular: use gauss";
  if (exhausted) return "Raise solver.maxIterations";
  return definite
    ? "Look for very distorted cells or extreme coefficients"
    : "The problem may be singular, as at a resonance";
}

/** What a solution says of its solve. Raises if that did not converge; `cause` is the solver's own word on why. */
export function judgeSolve(
  system: LinearSystem,
  rule: StoppingRule,
  { history, outcome, cause }: { history: readonly number[]; outcome: Outcome; cause?: string },
): Pick<Solution, "solver" | "warnings"> {
  const { tolerance, maxIterations } = completeRule(rule);
  const [iterations, residual] = [history.length - 1, history[history.length - 1]];
  const warnings = [...system.problem.warnings];
  if (outcome === "round-off" && rule.tolerance === undefined && residual <= MOST_ROUND_OFF)
    warnings.push(
      `double precision allows no relative residual below ${residual.toExponential(1)} here; the solver stopped there`,
    );
  else if (outcome !== "converged") {
    const reached = `the relative residual is ${residual.toExponential(2)} after ${iterations} iterations, above the tolerance ${tolerance}`;
    const remedy = remedyFor(system, outcome, iterations >= maxIterations);
    const message = `the solver did not converge${cause ? ` (${cause})` : ""}: ${reached}. ${remedy}`;
    raise({ _tag: "NotConverged", iterations, residual, message });
  }
  return { solver: { iterations, residual, history }, warnings };
}
