import * as E from "fp-ts/lib/Either.js";
import {
  adapt,
  changesBetween,
  conforming,
  DEFAULT_ACCURACY,
  solvePass,
  type Adapted,
  type Changes,
  type Pass,
  type PassSolver,
} from "../../stages/adaptivity/index.js";
import { assemble, locatePoints, nonlinearity, pose } from "../../stages/assembly/index.js";
import { solveNonlinear } from "../../stages/drivers/index.js";
import type { Assessment } from "../../stages/error-estimation/index.js";
import {
  compute,
  invalidInput,
  orThrow,
  raise,
  showNumber,
  showPoint,
  type Engine,
} from "../../stages/numerics/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { machineEngine, memoryLimit } from "../threads/index.js";
import { inDoubt, percent } from "./accuracy.js";
import { ALONE } from "./share.js";
import {
  equationOf,
  refinementOf,
  type Answer,
  type PreparedProblem,
  type RunOptions,
} from "./solve-problem.js";
import { estimateError } from "./stages.js";
import type { Stopwatch } from "./stopwatch.js";
import { summarise, type Phase } from "./summary.js";

/** What adaptive refinement adds to a summary. */
export interface AdaptiveSummary {
  readonly passes?: readonly Pass[];
  /** If there were two passes or more. */
  readonly changes?: Changes;
}

function infinityWarnings({ infinite }: Adapted<Solution>): string[] {
  const causes = {
    jump: (at: string): string =>
      `the Dirichlet data jump near ${at}, so the energy is infinite there, and the fluxes on either side grow with every knot`,
    source: (at: string): string => `the energy is infinite at the point source at ${at}, and so is u`,
  };
  return Object.entries(causes).flatMap(([cause, describe]) => {
    const first = infinite?.singularities.find((singularity) => singularity.cause === cause);
    return infinite && first
      ? `${describe(showPoint(first.ends[0]))}. No mesh reaches an accuracy there: the estimate is that of the rest ` +
          `of the solid, and counts the error in full only from a distance of ${showNumber(infinite.reach)}`
      : [];
  });
}

function shortfallWarnings({ ending, estimate, solution }: Adapted<Solution>, accuracy: number): string[] {
  if (ending.reason === "met") return [];
  const why =
    ending.reason === "failed"
      ? `The next pass failed: ${ending.error.message}`
      : ending.reason === "memory"
        ? "A finer mesh would not fit in memory"
        : "Refining hardly lowers it";
  return [
    `the accuracy of ${percent(accuracy)} was not reached: the estimated error is ${percent(estimate.relative)} with ` +
      `${solution.problem.basis.dofs} unknowns. ${why}`,
  ];
}

/** Long cells are chosen where the solution is smooth, and an estimate that is met shows that it does not oscillate. */
const isAnswered = (warning: string): boolean => warning.includes("cell Péclet number");
/** `infinityWarnings` says more. */
const isOfSources = (warning: string): boolean => warning.includes("infinite at a point source");

/** Stages 6 and 7, linear or not. The time of a rough solve is the estimate's. */
function passSolver(problem: PreparedProblem, engine: Engine, watch: Stopwatch): PassSolver {
  const [equation, options] = [
    { ...equationOf(problem), engine },
    { ...problem.solver, engine },
  ];
  const byNewton: PassSolver = (discretisation, { start }) => {
    const { basis } = compute(engine, (machine) => pose(equation)(machine, discretisation));
    return solveNonlinear({ ...equation, ...options, start: start && conforming(basis, start) })(
      discretisation,
    );
  };
  return (discretisation, task) => {
    const time = <A>(phase: Phase, work: () => A): A => watch.time(task.rough ? "errors" : phase, work);
    // A stray probe is reported before the long work, not after it.
    if (!task.start) locatePoints(discretisation.basis.mesh, problem.probes ?? []);
    if (nonlinearity(equation)) return time("solve", () => byNewton(discretisation, task));
    const system = time("assemble", () => assemble(equation)(discretisation));
    return time("solve", () => E.flatMap(system, solvePass(task, options)));
  };
}

/** Reaches an accuracy by local refinement. Raises on failure. */
export function solveAdaptively(
  problem: PreparedProblem,
  accuracy: number = DEFAULT_ACCURACY,
  { share = ALONE, ...options }: RunOptions,
  watch: Stopwatch,
): Answer {
  if (share !== ALONE)
    raise(
      invalidInput(
        "mesh.adapt",
        true,
        "local refinement needs the whole mesh in one process, so it does not run on PETSc: use the built-in solver, or mesh.accuracy alone",
      ),
    );
  const [{ probes = [], mesh }, equation, engine] = [problem, equationOf(problem), machineEngine(options)];
  if (problem.quadrature !== undefined && problem.quadrature !== "gauss")
    raise(
      invalidInput(
        "quadrature",
        problem.quadrature,
        "adapt chooses its own Gauss rules: leave this out, or use mesh.accuracy alone",
      ),
    );
  const solve = passSolver(problem, engine, watch);
  const refinement = { ...refinementOf(problem, mesh?.divisions ?? 1), memoryLimit: memoryLimit() };
  const adapted = orThrow(
    adapt(solve, { ...mesh, ...refinement, accuracy, problem: equation, engine })(problem.geometry),
  );

  const { solution, previous, estimate, passes, ending } = adapted;
  const assess = (solved: Solution): Assessment =>
    watch.time("errors", () => orThrow(estimateError({ ...options, probes, estimate: false })(solved)));
  const assessment = { ...assess(solution), estimate };
  const changes = previous && changesBetween(assess(previous), assessment);
  const [isMet, isInDoubt] = [
    ending.reason === "met",
    solution.problem.unseen || assessment.warnings.length > 0,
  ];
  return {
    summary: {
      ...summarise(assessment, watch.seconds()),
      accuracy: { target: accuracy, reached: adapted.reached && !isInDoubt },
      passes,
      ...(changes && { changes }),
    },
    warnings: [
      ...(problem.geometry.warnings ?? []),
      ...solution.warnings.filter((warning) => !(isMet && isAnswered(warning)) && !isOfSources(warning)),
      ...assessment.warnings,
      ...(isMet && isInDoubt ? [inDoubt(accuracy)] : []),
      ...infinityWarnings(adapted),
      ...shortfallWarnings(adapted, accuracy),
    ],
    solution,
    estimate,
    exactShift: assessment.exactShift,
    exactShifts: assessment.exactShifts,
  };
}
