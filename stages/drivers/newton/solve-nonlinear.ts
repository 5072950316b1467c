import {
  pose,
  prescribe,
  sampleData,
  type BoundaryValueProblem,
  type PosedProblem,
} from "../../assembly/index.js";
import { loadMesh } from "../../hybrid-mesh/index.js";
import {
  attempt,
  compute,
  entries,
  Machine,
  raise,
  range,
  showNumber,
  type Address,
  type ReadonlyArrayView,
  type Result,
} from "../../numerics/index.js";
import type { Discretisation } from "../../quadrature/index.js";
import { completeRule, type Solution, type SolverOptions } from "../../solve/index.js";
import { equationsOf, type Unsound } from "../equations.js";
import { extremesIn, fixedSlots, greatestSize, levelOf, solutionAt } from "../fields.js";
import { belowAbsoluteZero, requireSoundOnBoundary, whole } from "../limits.js";
import { tangentSolver } from "../tangent-solver.js";
import { startConstant } from "./start.js";

export interface NonlinearOptions extends BoundaryValueProblem, SolverOptions {
  /** A field on the same basis to start from. */
  readonly start?: ReadonlyArrayView;
}

const MOST_STEPS = 50;
/** A line search halves its step so many times. */
const MOST_HALVINGS = 12;
/** A last step is at most this share of the range of u, so that a drift towards infinity never passes for an answer. */
const SETTLED = 1e-3;
const ROUNDING = 1e-13;

/** An iterate, with the norm of its residual and about the greatest error that this stands for. */
interface Iterate {
  readonly size: number;
  readonly error: number;
  readonly unsound?: Unsound;
}

function giveUp(history: readonly number[], iterations: number, cause: string): never {
  const message = `Newton's method found no steady state in ${history.length - 1} steps: ${cause}`;
  return raise({ _tag: "NotConverged", iterations, residual: history[history.length - 1], message });
}

const NO_SOLUTION =
  "The problem may have none, as in a thermal runaway, where a source grows with u faster than heat can leave. " +
  'Weaken the nonlinear term, or follow the problem in "time"';

function newton(machine: Machine, posed: PosedProblem, { start, ...rule }: NonlinearOptions): Solution {
  const { tolerance, maxIterations } = completeRule(rule);
  const prescribed = machine.scoped(() =>
    prescribe(machine, loadMesh(machine, posed.basis.mesh), posed.basis, posed.conditions),
  );
  const equations = equationsOf(machine, posed, prescribed.fixed, false);
  const { space, addFlow, linearise } = equations;
  const bytes = 8 * space.slots;
  const [u, before, d, r] = range(4).map(() => space.create());
  const solver = tangentSolver(equations);
  const history = [1];
  const fail = (cause: string): never => giveUp(history, solver.iterations(), cause);

  function residualAt(field: Address): Unsound | undefined {
    machine.clear(r, bytes);
    const unsound = addFlow(field, r);
    space.gather(r);
    return unsound;
  }

  /** Goes along d from `before`, as far as makes the residual smaller by either measure. Gives the share of d too. */
  function searchLine(from: Iterate): Iterate & { readonly share: number } {
    let blocked: Unsound | undefined;
    for (let n = 0, share = 1; n <= MOST_HALVINGS; n++, share /= 2) {
      machine.copy(u, before, bytes);
      space.combine(u, 1, d, share);
      const unsound = residualAt(u);
      blocked = unsound ?? blocked;
      if (unsound) continue;
      const [size, error] = [space.norm(r), solver.errorFrom(r)];
      if (size <= (1 - share / 4) * from.size || error <= (1 - share / 4) * from.error)
        return { size, error, share };
    }
    machine.copy(u, before, bytes);
    return { ...from, unsound: blocked, share: 0 };
  }

  /** The first step starts from the jump, and may end a little worse. */
  function firstToBeat({ size }: Iterate): Iterate {
    const unsound = residualAt(before);
    return unsound
      ? { size, error: Infinity }
      : { size: Math.max(size, space.norm(r)), error: 2 * solver.errorFrom(r) };
  }

  // The first step is taken from a smooth field, and brings in the Dirichlet data: a jump to them would spoil the tangent.
  if (start) machine.f64(u, space.slots).set(entries(start));
  else startConstant(equations, prescribed, u);
  const lifted = machine.f64(before, space.slots);
  lifted.set(machine.f64(u, space.slots));
  for (const slot of fixedSlots(equations)) lifted[slot] = prescribed.values[posed.basis.unknowns[slot]];
  requireSoundOnBoundary(equations, before, 0);
  const unsound = residualAt(u);
  if (unsound) raise(unsound.error);
  linearise(u);
  machine.copy(d, before, bytes);
  space.combine(d, 1, u, -1);
  space.residual(r, d, r);
  const first = space.norm(r);
  let iterate: Iterate = { size: first, error: Infinity };
  let travelled = 0;

  while (iterate.size > 0) {
    solver.prepare({ u, time: 0, rate: 0 });
    const relative = iterate.size / first;
    const reduction = Math.min(0.1, Math.max(Math.min(1e-3, relative), (0.1 * tolerance) / relative));
    const isSolved = solver.solve(r, d, { reduction, mostIterations: maxIterations });
    const next = searchLine(history.length === 1 ? firstToBeat(iterate) : iterate);
    const [extremes, step] = [extremesIn(equations, u), greatestSize(equations, d)];
    const range = Math.max(extremes.greatest - extremes.least, (travelled += next.share * step));
    const isSettled = step <= SETTLED * range + ROUNDING * levelOf(extremes);
    history.push(next.size / first);
    machine.report("solve", Math.max(0, Math.min(1, Math.log(next.size / first) / Math.log(tolerance))));
    const allowed = tolerance * range + ROUNDING * levelOf(extremes);
    // Where rounding keeps the residual up, a full step that changes nothing is the end.
    if (isSolved && step <= allowed) break;
    if (isSettled && next.size <= tolerance * first && next.error <= allowed) break;
    if (next.share === 0 && next.unsound?.error.place?.endsWith("diffusion"))
      fail(
        `it would take u to where ${next.unsound.error.place} fails, as ${next.unsound.error.message}. The problem may have no solution within the range of that formula`,
      );
    const reached = `u goes from ${showNumber(extremes.least)} to ${showNumber(extremes.greatest)}, with a relative residual of ${showNumber(next.size / first)}`;
    if (next.share === 0 || history.length > MOST_STEPS)
      fail(
        `${next.share === 0 ? "no step lowers the residual" : "it does not settle"} where ${reached}. ${isSolved ? NO_SOLUTION : `The linear solver fell short, too: raise solver.maxIterations. ${NO_SOLUTION}`}`,
      );
    iterate = next;
    machine.copy(before, u, bytes);
    linearise(u);
  }

  if (first === 0) machine.copy(u, before, bytes);
  const cold = belowAbsoluteZero(equations, u);
  if (cold) fail(cold);
  machine.clear(r, bytes);
  addFlow(u, r);
  const { least, greatest } = extremesIn(equations, u);
  const { problem } = machine.scoped(() => sampleData(machine, posed, (least + greatest) / 2));
  const residual = first === 0 ? 0 : history[history.length - 1];
  return solutionAt(equations, problem, u, r, {
    iterations: solver.iterations(),
    residual,
    history,
    newton: history.length - 1,
  });
}

/** Stages 6 and 7 for a problem whose coefficients depend on u: Newton's method with a line search. */
export const solveNonlinear =
  (options: NonlinearOptions = {}) =>
  (discretisation: Discretisation): Result<Solution> =>
    attempt(() =>
      compute(
        options.engine,
        (machine) => newton(machine, pose(options)(machine, whole(discretisation)), options),
        "empty",
      ),
    );
