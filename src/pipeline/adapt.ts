import {
  adapt,
  DEFAULT_ACCURACY,
  solvePass,
  type Adapted,
  type Pass,
  type PassSolver,
} from "../../stages/adaptivity/index.js";
import { assemble, locatePoints } from "../../stages/assembly/index.js";
import type { Assessment } from "../../stages/error-estimation/index.js";
import { invalidInput, orThrow, raise, showNumber, showPoint } from "../../stages/numerics/index.js";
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
import { summarise } from "./summary.js";

/** The last pass's results less those of the one before. */
export interface Changes {
  readonly solution: Assessment["values"];
  readonly faces: readonly { readonly name: string; readonly mean: number; readonly flux: number }[];
  readonly probes: readonly number[];
}

/** What adaptive refinement adds to a summary. */
export interface AdaptiveSummary {
  readonly passes?: readonly Pass[];
  /** If there were two passes or more. */
  readonly changes?: Changes;
}

const changesBetween = (before: Assessment, { values, faces, probes }: Assessment): Changes => ({
  solution: {
    min: values.min - before.values.min,
    max: values.max - before.values.max,
    mean: values.mean - before.values.mean,
  },
  faces: faces.map(({ name, mean, flux }, n) => ({
    name,
    mean: mean - before.faces[n].mean,
    flux: flux - before.faces[n].flux,
  })),
  probes: probes.map((value, n) => value - before.probes[n]),
});

function infinityWarnings({ infinite }: Adapted<Solution>): string[] {
  const causes = {
    jump: (at: string): string =>
      `the Dirichlet data jump near ${at}, so the energy is infinite, and so are the fluxes on either side of the jump`,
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
  const solve: PassSolver = (discretisation, task) => {
    // A stray probe is reported before the long work, not after it.
    if (!task.start) locatePoints(discretisation.basis.mesh, probes);
    const system = watch.time(task.rough ? "errors" : "assemble", () =>
      orThrow(assemble({ ...equation, engine })(discretisation)),
    );
    return watch.time(task.rough ? "errors" : "solve", () =>
      solvePass(task, { ...problem.solver, engine })(system),
    );
  };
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
      ...solution.warnings.filter((warning) => !(isMet && isAnswered(warning))),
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
