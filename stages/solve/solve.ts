import type { LinearSystem } from "../assembly/index.js";
import {
  attempt,
  compute,
  entries,
  invalidInput,
  raise,
  showNumber,
  type EngineOption,
  type Machine,
  type NefemError,
  type Result,
} from "../numerics/index.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { gmres } from "./gmres.js";
import { iterate, type Iteration, type Outcome } from "./iterate.js";
import { multigrid } from "./multigrid.js";
import { centred, readField, visitPrescribed, type Solution } from "./solution.js";
import { VectorSpace } from "./vector-space.js";

export interface SolverOptions extends EngineOption {
  /** On the true relative residual, ‖b − Ax‖ / ‖b‖. The default is 1e-8. */
  readonly tolerance?: number;
  /** The default is 500. */
  readonly maxIterations?: number;
}

export const DEFAULT_TOLERANCE = 1e-8;
export const DEFAULT_ITERATIONS = 500;
/** Where rounding alone keeps the default tolerance out of reach, this much is accepted with a warning. */
const MOST_ROUND_OFF = 1e-5;
/** A system this small is factorised if multigrid has not solved it in so many iterations. */
const FALLBACK = { unknowns: 60_000, after: 120 };

function runMethods(state: Iteration, system: LinearSystem, most: number): Outcome {
  const { machine } = state.space;
  const canFactorise = system.problem.basis.dofs <= FALLBACK.unknowns;
  const hasRoom = (outcome: Outcome, limit: number): boolean =>
    outcome === "stalled" && state.history.length <= limit && Number.isFinite(state.history.at(-1));
  const outcome = machine.scoped(() => {
    const cycle = multigrid(machine, system, true);
    const limit = canFactorise ? Math.min(most, FALLBACK.after) : most;
    const first = system.definite ? iterate(state, conjugateGradients, cycle, limit) : "stalled";
    return hasRoom(first, limit) ? iterate(state, gmres, cycle, limit) : first;
  });
  return canFactorise && hasRoom(outcome, most)
    ? iterate(state, gmres, multigrid(machine, system, false), most)
    : outcome;
}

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

function notConverged(
  system: LinearSystem,
  { history, tolerance }: Iteration,
  outcome: Outcome,
  most: number,
): NefemError {
  const [iterations, residual] = [history.length - 1, history[history.length - 1]];
  const reached = `the relative residual is ${residual.toExponential(2)} after ${iterations} iterations, above the tolerance ${tolerance}`;
  const message = `the solver did not converge: ${reached}. ${remedyFor(system, outcome, iterations >= most)}`;
  return { _tag: "NotConverged", iterations, residual, message };
}

function solveIn(machine: Machine, system: LinearSystem, options: SolverOptions): Solution {
  const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_ITERATIONS } = options;
  const { problem } = system;
  const space = new VectorSpace(machine, system.matrix.operator);
  const [b, x, r] = [machine.upload(entries(system.load)), space.create(), space.create()];
  const lifted = machine.f64(x, space.slots);
  visitPrescribed(machine, system, (slot, unknown) => (lifted[slot] = problem.prescribed.values[unknown]));
  space.residual(b, x, r);
  const initial = space.norm(r);
  if (!Number.isFinite(initial))
    raise(
      invalidInput("equation", initial, "the system overflows: choose units that bring its numbers nearer 1"),
    );

  const state = { space, b, x, r, initial, tolerance, history: [initial > 0 ? 1 : 0] };
  const outcome = initial > 0 ? runMethods(state, system, maxIterations) : "converged";
  const { history } = state;
  const residual = history[history.length - 1];
  const warnings = [...problem.warnings];
  if (outcome === "round-off" && options.tolerance === undefined && residual <= MOST_ROUND_OFF)
    warnings.push(
      `double precision allows no relative residual below ${residual.toExponential(1)} here; the solver stopped there`,
    );
  else if (outcome !== "converged") raise(notConverged(system, state, outcome, maxIterations));

  const { coefficients, reactions } = readField(space, system, state);
  const solver = { iterations: history.length - 1, residual, history };
  return { problem, coefficients: centred(system, coefficients), reactions, solver, warnings };
}

/** Stage 7: conjugate gradients, or GMRES where the matrix may be nonsymmetric or indefinite, with multigrid. */
export const solve =
  (options: SolverOptions = {}) =>
  (system: LinearSystem): Result<Solution> =>
    attempt(() => {
      const { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_ITERATIONS } = options;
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
      if (system.problem.basis.mesh.partial)
        raise(invalidInput("mesh", "part", "this system is one part of a mesh, and cannot be solved alone"));
      return compute(options.engine, (machine) => solveIn(machine, system, options), system.matrix.resident);
    });
