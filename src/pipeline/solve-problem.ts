import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import {
  discardMatrix,
  hasConvection,
  locatePoints,
  nonlinearity,
  type BoundaryValueProblem,
} from "../../stages/assembly/index.js";
import { hybridBasis } from "../../stages/basis/index.js";
import { scheduleOf } from "../../stages/drivers/index.js";
import type { Estimate } from "../../stages/error-estimation/index.js";
import type { Solid } from "../../stages/geometry/index.js";
import type { HybridMesh } from "../../stages/hybrid-mesh/index.js";
import {
  bytesToSolve,
  certainShare,
  mostDivisions,
  type KnotInsertionOptions,
} from "../../stages/knot-insertion/index.js";
import { attempt, invalidInput, orThrow, raise, type Result } from "../../stages/numerics/index.js";
import { quadrature, type Discretisation } from "../../stages/quadrature/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { buildGeometry } from "../problem/build-geometry.js";
import { decodeProblem } from "../problem/decode-problem.js";
import type { Problem } from "../problem/index.js";
import { expectMemory, memoryLimit, type MachineOptions } from "../threads/index.js";
import { checkAccuracy, searchDivisions } from "./accuracy.js";
import { solveAdaptively } from "./adapt.js";
import { followInTime, type Frame } from "./history.js";
import { ALONE, sharedMemoryLimit, type Share } from "./share.js";
import { assemble, estimateError, hybridMesh, insertKnots, solveNonlinear } from "./stages.js";
import { stopwatch, type Stopwatch } from "./stopwatch.js";
import { summarise, type Summary } from "./summary.js";

export interface SolveOptions extends MachineOptions {
  /** Whether to estimate the error. By default, only if the problem has no exact solution. */
  readonly estimate?: boolean;
  /** Chooses the divisions, starting from the problem's, so that the estimated relative error is at most this. */
  readonly accuracy?: number;
  /** Reaches the accuracy by local refinement. It replaces the problem's `mesh.adapt`. */
  readonly adapt?: boolean;
  /** In time: whether to keep the solution at every output. */
  readonly frames?: boolean;
}

export interface RunOptions extends SolveOptions {
  readonly share?: Share;
}

export interface Answer {
  readonly summary: Summary;
  readonly warnings: readonly string[];
  readonly solution: Solution;
  readonly estimate?: Estimate;
  readonly exactShift?: number;
  readonly exactShifts?: readonly number[];
  /** In time, if they were asked for. */
  readonly frames?: readonly Frame[];
  /** As it was given. */
  readonly problem?: Problem;
}

const DEFAULT_DIVISIONS = 8;

/** A checked problem with its solid built, ready for any number of divisions. */
export interface PreparedProblem extends Problem {
  readonly geometry: Solid;
}

export function prepareProblem(given: Problem): PreparedProblem {
  const problem = orThrow(decodeProblem(given));
  return { ...problem, geometry: orThrow(buildGeometry(problem.geometry, problem.parameters)) };
}

export const equationOf = ({
  equation,
  parameters,
  boundary,
  exact,
  regions,
  contacts,
  sources,
}: Problem): BoundaryValueProblem => ({
  ...equation,
  parameters,
  boundary,
  exact,
  regions,
  contacts,
  sources,
});

export const refinementOf = (
  problem: Problem,
  divisions: number = problem.mesh?.divisions ?? DEFAULT_DIVISIONS,
): KnotInsertionOptions => ({
  divisions,
  degree: problem.mesh?.degree,
  convection: hasConvection(equationOf(problem)),
});

/** What is to be said of the solid and its mesh. */
export const splitWarnings = ({ solid }: HybridMesh, given: Solid): string[] => [
  ...(given.warnings ?? []),
  ...(solid.coarse === given
    ? []
    : ["cells under a concave face would have folded, so the mesh is finer along it than the divisions ask"]),
];

type Running = MachineOptions & Pick<RunOptions, "share">;

/** Runs stages 2 to 5. Raises on failure. */
export function discretiseProblem(
  problem: PreparedProblem,
  refinement: KnotInsertionOptions,
  { share: { part, parts } = ALONE, ...machine }: Running,
  watch: Stopwatch = stopwatch(),
): Discretisation {
  const { geometry, probes = [] } = problem;
  const mesh = watch.time("mesh", () =>
    orThrow(
      pipe(
        geometry,
        insertKnots(refinement),
        E.flatMap(hybridMesh({ ...problem.mesh, ...{ ...machine, part, parts } })),
      ),
    ),
  );
  // A stray probe is reported before the long work, not after it.
  locatePoints(mesh, probes, parts);
  return watch.time("assemble", () =>
    orThrow(pipe(mesh, hybridBasis({ degree: refinement.degree }), quadrature(problem.quadrature))),
  );
}

/** Runs stages 6 and 7 on a steady problem, linear or not. Raises on failure. */
export function solveSteady(
  problem: Problem,
  discretisation: Discretisation,
  { share = ALONE, ...machine }: Running,
  watch: Stopwatch = stopwatch(),
): Solution {
  const given = { ...equationOf(problem), ...machine, parts: share.parts };
  if (share === ALONE && nonlinearity(given))
    return watch.time("solve", () =>
      orThrow(solveNonlinear({ ...given, ...problem.solver })(discretisation)),
    );
  const system = watch.time("assemble", () => orThrow(assemble(given)(discretisation)));
  const solved = watch.time("solve", () => share.solve({ ...problem.solver, ...machine })(system));
  discardMatrix(system);
  return orThrow(solved);
}

/** Runs stages 2 to 8, and says whether there is a reason not to trust the estimate. Raises on failure. */
export function solvePrepared(
  problem: PreparedProblem,
  refinement: KnotInsertionOptions,
  { estimate, frames, share = ALONE, ...machine }: Omit<RunOptions, "accuracy">,
  watch: Stopwatch = stopwatch(),
): { readonly answer: Answer; readonly isInDoubt: boolean } {
  const { geometry, probes, time } = problem;
  const bytes = bytesToSolve(geometry, refinement.divisions, refinement);
  if (share === ALONE && bytes <= memoryLimit()) expectMemory(certainShare(refinement) * bytes, machine);
  if (time) scheduleOf(time);
  const discretisation = discretiseProblem(problem, refinement, { ...machine, share }, watch);
  const course =
    time &&
    watch.time("solve", () =>
      followInTime({ ...problem, time }, discretisation, { ...machine, estimate, frames }),
    );
  const solution = course?.solution ?? solveSteady(problem, discretisation, { ...machine, share }, watch);
  const assessing = { probes, estimate, parts: share.parts, ...machine };
  const assessment = watch.time("errors", () => orThrow(estimateError(assessing)(solution)));
  const { mesh } = solution.problem.basis;
  const [interior, enhanced] = share.parts.sum([mesh.cells.interior, mesh.cells.enhanced]);
  const answer = {
    summary: { ...summarise(assessment, watch.seconds()), cells: { interior, enhanced }, ...course?.summary },
    warnings: [...splitWarnings(mesh, geometry), ...solution.warnings, ...assessment.warnings],
    solution,
    estimate: assessment.estimate,
    exactShift: assessment.exactShift,
    exactShifts: assessment.exactShifts,
    ...(course?.frames && { frames: course.frames }),
  };
  const [doubts] = share.parts.sum([Number(solution.problem.unseen) + assessment.warnings.length]);
  return { answer, isInDoubt: doubts > 0 };
}

function solveToAccuracy(
  problem: PreparedProblem,
  refinement: KnotInsertionOptions,
  accuracy: number,
  machine: RunOptions,
  watch: Stopwatch,
): Answer {
  const { answer, reached, warnings } = searchDivisions({
    accuracy,
    degree: refinement.degree ?? 1,
    first: refinement.divisions,
    most: mostDivisions(problem.geometry, refinement),
    solveAt: (divisions) => {
      const found = solvePrepared(
        problem,
        { ...refinement, divisions },
        { ...machine, estimate: true },
        watch,
      );
      return { ...found, relative: (found.answer.estimate as Estimate).relative };
    },
  });
  return {
    ...answer,
    summary: { ...answer.summary, accuracy: { target: accuracy, reached }, seconds: watch.seconds() },
    warnings: [...answer.warnings, ...warnings],
  };
}

/** At the problem's divisions, or at those that the accuracy needs. Raises on failure. */
export function solveAsAsked(
  problem: PreparedProblem,
  { accuracy = problem.mesh?.accuracy, adapt = problem.mesh?.adapt, ...options }: RunOptions,
  watch: Stopwatch = stopwatch(),
): Answer {
  if (problem.time && (adapt || accuracy !== undefined))
    raise(
      invalidInput(
        adapt ? "mesh.adapt" : "mesh.accuracy",
        adapt ?? accuracy,
        "this does not go with time: a mesh that suits one moment need not suit the others. Choose mesh.degree and mesh.divisions, and read the estimate at each output",
      ),
    );
  if (adapt) return solveAdaptively(problem, accuracy, options, watch);
  const refinement = { ...refinementOf(problem), memoryLimit: sharedMemoryLimit(options.share ?? ALONE) };
  if (accuracy === undefined) return solvePrepared(problem, refinement, options, watch).answer;
  checkAccuracy(accuracy);
  if (problem.sources?.length)
    raise(
      invalidInput(
        "mesh.accuracy",
        accuracy,
        "the energy of a point source is infinite, so no even mesh has an accuracy: add adapt, which resolves the rest",
      ),
    );
  return solveToAccuracy(problem, refinement, accuracy, options, watch);
}

/** Runs all eight stages on a problem in the form of a problem file. */
export const solveProblem = (given: Problem, options: SolveOptions = {}): Result<Answer> =>
  attempt(() => {
    const watch = stopwatch();
    const problem = watch.time("mesh", () => prepareProblem(given));
    return { ...solveAsAsked(problem, options, watch), problem: given };
  });
