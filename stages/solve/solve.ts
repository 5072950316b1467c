import { isStencil, type LinearSystem } from "../assembly/index.js";
import {
  attempt,
  compute,
  entries,
  invalidInput,
  raise,
  type EngineOption,
  type Machine,
  type Result,
} from "../numerics/index.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { gmres } from "./gmres.js";
import { iterate, type Iteration, type Outcome } from "./iterate.js";
import { multigrid } from "./multigrid/cycle.js";
import { centred, readField, visitPrescribed, type Solution } from "./solution.js";
import { VectorSpace } from "./vector-space.js";
import { completeRule, judgeSolve, refuseOverflow, type StoppingRule } from "./verdict.js";

export interface SolverOptions extends EngineOption, StoppingRule {}

/** Below it the squares of a converged residual would vanish, and any guess would pass for the answer. */
const LEAST_NORM = 1e-130;
/** A right side below this share of its terms has lost too many digits for the default tolerance. */
const CANCELLED = 1e-9;
/** A system this small is factorised if multigrid has not solved it in so many iterations. */
export const FALLBACK = { unknowns: 60_000, after: 120 };

function runMethods(state: Iteration, system: LinearSystem, most: number): Outcome {
  const { machine } = state.space;
  const { operator } = system.matrix;
  if (!isStencil(operator)) throw new Error("degree 1 only");
  const canFactorise = system.problem.basis.dofs <= FALLBACK.unknowns;
  const hasRoom = (outcome: Outcome, limit: number): boolean =>
    outcome === "stalled" && state.history.length <= limit && Number.isFinite(state.history.at(-1));
  const outcome = machine.scoped(() => {
    const cycle = multigrid(machine, { ...system, operator }, true);
    const limit = canFactorise ? Math.min(most, FALLBACK.after) : most;
    const first = system.definite ? iterate(state, conjugateGradients, cycle, limit) : "stalled";
    return hasRoom(first, limit) ? iterate(state, gmres, cycle, limit) : first;
  });
  return canFactorise && hasRoom(outcome, most)
    ? iterate(state, gmres, multigrid(machine, { ...system, operator }, false), most)
    : outcome;
}

/**
 * By symmetry the Dirichlet data's terms can cancel in every free row. The right side is then their round-off,
 * and a residual means something only beside the terms themselves, which the prescribed rows show.
 */
function allowingCancellation(
  { space, b, x, r, initial, tolerance, history }: Iteration,
  outcome: Outcome,
): Pick<Iteration, "history"> & { readonly outcome: Outcome } {
  space.residual(b, x, r, true);
  const share = initial / space.norm(r);
  const isNoise = share > 0 && share < CANCELLED && share * history[history.length - 1] <= tolerance;
  return isNoise
    ? { history: history.map((ratio) => ratio * share), outcome: "converged" }
    : { history, outcome };
}

function solveIn(machine: Machine, system: LinearSystem, options: SolverOptions): Solution {
  const { tolerance, maxIterations } = completeRule(options);
  const { problem } = system;
  const space = new VectorSpace(machine, system.matrix.operator);
  const [b, x, r] = [machine.upload(entries(system.load)), space.create(), space.create()];
  const lifted = machine.f64(x, space.slots);
  visitPrescribed(machine, system, (slot, unknown) => (lifted[slot] = problem.prescribed.values[unknown]));
  space.residual(b, x, r);
  const initial = space.norm(r);
  if (!Number.isFinite(initial)) refuseOverflow(initial);
  if (initial < LEAST_NORM && machine.f64(r, space.slots).some((value) => value !== 0))
    raise(
      invalidInput(
        "equation",
        initial,
        "the system underflows: choose units that bring its numbers nearer 1",
      ),
    );

  const state = { space, b, x, r, initial, tolerance, history: [initial > 0 ? 1 : 0] };
  const outcome = initial > 0 ? runMethods(state, system, maxIterations) : "converged";
  const { solver, warnings } = judgeSolve(
    system,
    options,
    outcome === "converged" ? { ...state, outcome } : allowingCancellation(state, outcome),
  );
  const { coefficients, reactions } = readField(space, system, state);
  return { problem, coefficients: centred(system, coefficients), reactions, solver, warnings };
}

/** Stage 7: conjugate gradients, or GMRES where the matrix may be nonsymmetric or indefinite, with multigrid. */
export const solve =
  (options: SolverOptions = {}) =>
  (system: LinearSystem): Result<Solution> =>
    attempt(() => {
      if (system.problem.basis.mesh.partial)
        raise(invalidInput("mesh", "part", "this system is one part of a mesh, and cannot be solved alone"));
      return compute(options.engine, (machine) => solveIn(machine, system, options), system.matrix.resident);
    });
