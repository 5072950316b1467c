import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { discardMatrix, readWeakForm, type BoundaryValueProblem } from "../../stages/assembly/index.js";
import { hybridBasis } from "../../stages/basis/index.js";
import { locateProbes, type Estimate } from "../../stages/error-estimation/index.js";
import type { Solid } from "../../stages/geometry/index.js";
import type { HybridMesh } from "../../stages/hybrid-mesh/index.js";
import { bytesToSolve, mostDivisions, type KnotInsertionOptions } from "../../stages/knot-insertion/index.js";
import { attempt, orThrow, type Result } from "../../stages/numerics/index.js";
import { quadrature } from "../../stages/quadrature/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { buildGeometry, decodeProblem, type Problem } from "../problem/index.js";
import { expectMemory, memoryLimit, type MachineOptions } from "../threads/index.js";
import { checkAccuracy, searchDivisions } from "./accuracy.js";
import { assemble, estimateError, hybridMesh, insertKnots, solve } from "./stages.js";
import { stopwatch, type Stopwatch } from "./stopwatch.js";
import { summarise, type Summary } from "./summary.js";

export interface SolveOptions extends MachineOptions {
  /** Whether to estimate the error. By default, only if the problem has no exact solution. */
  readonly estimate?: boolean;
  /** Chooses the divisions, starting from the problem's, so that the estimated relative error is at most this. */
  readonly accuracy?: number;
}

export interface Answer {
  readonly summary: Summary;
  readonly warnings: readonly string[];
  readonly solution: Solution;
  readonly estimate?: Estimate;
  readonly exactShift?: number;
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

export const equationOf = ({ equation, parameters, boundary, exact }: Problem): BoundaryValueProblem => ({
  ...equation,
  parameters,
  boundary,
  exact,
});

export const refinementOf = (
  problem: Problem,
  divisions: number = problem.mesh?.divisions ?? DEFAULT_DIVISIONS,
): KnotInsertionOptions => ({
  divisions,
  convection: readWeakForm(equationOf(problem)).convection !== undefined,
});

const splitWarnings = ({ solid }: HybridMesh, given: Solid): string[] =>
  solid.coarse === given
    ? []
    : ["cells under a concave face would have folded, so the mesh is finer along it than the divisions ask"];

/** Runs stages 2 to 8. Raises on failure. */
export function solvePrepared(
  problem: PreparedProblem,
  refinement: KnotInsertionOptions,
  { estimate, ...machine }: Omit<SolveOptions, "accuracy">,
  watch: Stopwatch = stopwatch(),
): Answer {
  const { geometry, probes = [] } = problem;
  const bytes = bytesToSolve(geometry, refinement.divisions, refinement);
  if (bytes <= memoryLimit()) expectMemory(bytes, machine);
  const mesh = watch.time("mesh", () =>
    orThrow(pipe(geometry, insertKnots(refinement), E.flatMap(hybridMesh({ ...problem.mesh, ...machine })))),
  );
  // A stray probe is reported before the long work, not after it.
  locateProbes(mesh, probes);
  const system = watch.time("assemble", () =>
    orThrow(
      pipe(
        mesh,
        hybridBasis(),
        quadrature(problem.quadrature),
        E.flatMap(assemble({ ...equationOf(problem), ...machine })),
      ),
    ),
  );
  const solved = watch.time("solve", () => solve({ ...problem.solver, ...machine })(system));
  discardMatrix(system);
  const solution = orThrow(solved);
  const assessment = watch.time("errors", () =>
    orThrow(estimateError({ probes, estimate, ...machine })(solution)),
  );
  return {
    summary: summarise(assessment, watch.seconds()),
    warnings: [...splitWarnings(mesh, geometry), ...solution.warnings],
    solution,
    estimate: assessment.estimate,
    exactShift: assessment.exactShift,
  };
}

function solveToAccuracy(
  problem: PreparedProblem,
  accuracy: number,
  machine: MachineOptions,
  watch: Stopwatch,
): Answer {
  const refinement = refinementOf(problem);
  const { answer, reached, warnings } = searchDivisions({
    accuracy,
    first: refinement.divisions,
    most: mostDivisions(problem.geometry, { memoryLimit: memoryLimit(), ...refinement }),
    solveAt: (divisions) => {
      const found = solvePrepared(
        problem,
        { ...refinement, divisions },
        { ...machine, estimate: true },
        watch,
      );
      return { answer: found, relative: (found.estimate as Estimate).relative };
    },
  });
  return {
    ...answer,
    summary: { ...answer.summary, accuracy: { target: accuracy, reached }, seconds: watch.seconds() },
    warnings: [...answer.warnings, ...warnings],
  };
}

/** Runs all eight stages on a problem in the form of a problem file. */
export const solveProblem = (given: Problem, { accuracy, ...options }: SolveOptions = {}): Result<Answer> =>
  attempt(() => {
    if (accuracy !== undefined) checkAccuracy(accuracy);
    const watch = stopwatch();
    const problem = watch.time("mesh", () => prepareProblem(given));
    return accuracy === undefined
      ? solvePrepared(problem, refinementOf(problem), options, watch)
      : solveToAccuracy(problem, accuracy, options, watch);
  });
