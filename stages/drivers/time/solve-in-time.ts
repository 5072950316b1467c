import {
  atTime,
  pose,
  readEntered,
  sampleData,
  type BoundaryValueProblem,
  type Entered,
  type PosedProblem,
} from "../../assembly/index.js";
import { constantField, substitute, TIME } from "../../fields/index.js";
import {
  attempt,
  compute,
  invalidInput,
  Machine,
  raise,
  showNumber,
  view,
  type EngineOption,
  type Result,
} from "../../numerics/index.js";
import type { Discretisation } from "../../quadrature/index.js";
import { completeRule, type Solution, type StoppingRule } from "../../solve/index.js";
import { equationsOf } from "../equations.js";
import { downloadField, extremesIn, greatestSize, solutionAt } from "../fields.js";
import { belowAbsoluteZero, whole } from "../limits.js";
import { atThatTime } from "./implicit-stage.js";
import { march } from "./march.js";
import { scheduleOf, type TimeSpan } from "./schedule.js";
import { requireCapacity } from "./storage.js";
import { stepperOf } from "./tr-bdf2.js";

export interface TimeOptions<Output = Solution>
  extends BoundaryValueProblem, EngineOption, Pick<StoppingRule, "maxIterations"> {
  readonly time: TimeSpan;
  /** What to keep of the solution at each output time. The default is all of it. */
  readonly observe?: (solution: Solution, time: number) => Output;
}

export interface Transient<Output = Solution> {
  /** At the end. */
  readonly solution: Solution;
  readonly history: readonly { readonly time: number; readonly output: Output }[];
  readonly steps: number;
  /** The estimate of the greatest error that the stepping left at an output or the end, and that over the range of u. */
  readonly error: { readonly absolute: number; readonly relative: number };
  readonly tolerance: number;
}

/** Where the errors of the steps add up to more than the tolerance, they are taken again, shorter. */
const MOST_RUNS = 4;
/** A first run that has missed the tolerance by this share of the time is not finished. */
const EARLY = 0.25;

/** Of the tolerance, the share that one step may use. There are more steps for a smaller tolerance. */
const firstShare = (tolerance: number): number => Math.min(0.3, 10 * Math.sqrt(tolerance)) * tolerance;

function initialOf(
  { time: { initial }, parameters }: TimeOptions<unknown>,
  { form: { exact } }: PosedProblem,
): Entered {
  if (exact && (initial === undefined || initial === "exact")) return { place: "exact", field: exact.value };
  const { place, field } = readEntered({ parameters, inTime: true }, initial ?? 0, "time.initial");
  return { place, field: substitute(field, TIME, constantField(0)) };
}

function evolve<Output>(
  machine: Machine,
  posed: PosedProblem,
  options: TimeOptions<Output>,
): Transient<Output> {
  const { end, times, tolerance } = scheduleOf(options.time);
  const { observe = (solution): Output => solution as Output } = options;
  const first = machine.scoped(() => sampleData(machine, atTime(posed, 0))).problem;
  const equations = equationsOf(machine, posed, first.prescribed.fixed, true);
  const { space, setClock, addFlow, isLinear } = equations;
  const stepper = stepperOf(
    equations,
    initialOf(options, first),
    first.prescribed,
    completeRule(options).maxIterations,
  );
  const { u, stages } = stepper;

  /** With the reactions that balance the flow and the storage. */
  const solutionNow = (time: number): Solution =>
    machine.scoped(() => {
      const residual = space.create();
      space.combine(residual, 0, stepper.flow, -1);
      setClock(time, 0);
      const unsound = addFlow(u, residual);
      if (unsound) raise(atThatTime(unsound.error, time));
      requireCapacity(equations, u, time);
      const solver = {
        iterations: stages.solver.iterations(),
        residual: stages.relativeResidual(residual),
        history: [],
        ...(!isLinear && { newton: stages.newtonSteps() }),
      };
      return {
        ...solutionAt(
          equations,
          { ...first, ...atTime(posed, time), prescribed: stages.prescribedAt(time) },
          u,
          residual,
          solver,
        ),
        stored: view(machine.download(stepper.flow, space.slots)),
        rate: downloadField(machine, posed.basis, stepper.slope),
      };
    });

  stepper.reset();
  solutionNow(0);
  const cold = belowAbsoluteZero(equations, u);
  if (cold)
    raise(
      invalidInput(
        "time.initial",
        undefined,
        cold.replace("more heat is drawn than can be had", "the start is too cold"),
      ),
    );
  for (let run = 1, share = firstShare(tolerance); ; run++) {
    const history: Transient<Output>["history"][number][] = [];
    let [absolute, solution] = [0, undefined as Solution | undefined];
    const onStop = (time: number, dataTime: number, range: number): boolean => {
      const frozen = belowAbsoluteZero(equations, u);
      if (frozen)
        raise({
          _tag: "NotConverged",
          iterations: stages.solver.iterations(),
          residual: NaN,
          message: `at t = ${showNumber(time)}, ${frozen}`,
        });
      absolute = Math.max(absolute, greatestSize(equations, stepper.error));
      if (run === 1 && time <= EARLY * end && absolute / range > tolerance) return false;
      const now = (solution = solutionNow(dataTime));
      if (times.includes(time)) history.push({ time, output: machine.lend(() => observe(now, time)) });
      return true;
    };
    const { steps, range } = march(equations, stepper, { end, times, share, onStop });
    const relative = absolute / range || 0;
    if (relative > tolerance && run < MOST_RUNS) {
      // The whole error goes as the square of the steps' length, and each one's as its cube.
      share *= Math.max(1e-3, ((0.6 * tolerance) / relative) ** 1.5);
      continue;
    }
    const missed = `the error of the time steps is about ${showNumber(relative)} of the range of u, above time.tolerance, and shorter steps did not lower it enough`;
    const last = machine.scoped(() =>
      sampleData(
        machine,
        { ...solution!.problem, warnings: posed.warnings },
        extremesIn(equations, u).greatest,
      ),
    ).problem;
    const warnings = [
      ...new Set([...first.warnings, ...last.warnings, ...(relative > tolerance ? [missed] : [])]),
    ];
    const problem = { ...solution!.problem, unseen: first.unseen || last.unseen, warnings };
    return {
      solution: { ...solution!, problem, warnings },
      history,
      steps,
      error: { absolute, relative },
      tolerance,
    };
  }
}

/** Stages 6 and 7 in time: m ∂u/∂t − div(K∇u) + β·∇u + cu = f from t = 0, in steps that are chosen to meet a tolerance. */
export const solveInTime =
  <Output = Solution>(options: TimeOptions<Output>) =>
  (discretisation: Discretisation): Result<Transient<Output>> =>
    attempt(() =>
      compute(
        options.engine,
        (machine) => evolve(machine, pose(options, true)(machine, whole(discretisation)), options),
        "empty",
      ),
    );
