import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { dataOf, pose, type BoundaryValueProblem, type PosedProblem } from "../assembly/index.js";
import { hybridBasis } from "../basis/index.js";
import type { Estimate } from "../error-estimation/index.js";
import type { Solid } from "../geometry/index.js";
import { hybridMesh, type HybridMesh, type MeshOptions } from "../hybrid-mesh/index.js";
import { bytesToSolve, insertKnots, type KnotInsertionOptions, type Knots } from "../knot-insertion/index.js";
import {
  ADDRESSABLE_BYTES,
  attempt,
  compute,
  invalidInput,
  orThrow,
  raise,
  type NefemError,
  type Result,
} from "../numerics/index.js";
import { quadrature, type Discretisation } from "../quadrature/index.js";
import { knotsTowardsJumps, reachOf } from "./beside-infinity.js";
import { enrich, startFrom, type Enrichment } from "./enrichment.js";
import type { Singularity } from "./infinite-energy.js";
import { knotsOnJumps } from "./jumps.js";
import { knotsOnSources, knotsOnUnseen } from "./narrow-data.js";
import type { PassSolution, PassSolver } from "./pass-solver.js";
import { countsOf, planPass, sizeOf } from "./plan.js";

export interface AdaptOptions extends Omit<MeshOptions, "part">, Partial<KnotInsertionOptions> {
  /** The relative error in energy to reach. The default is 0.01. */
  readonly accuracy?: number;
  /** If it is given, only knots are chosen. */
  readonly degree?: number;
  /** Lets the first mesh follow jumps and narrow features of the data, which otherwise only the second does. */
  readonly problem?: BoundaryValueProblem;
}

export interface Pass {
  readonly dofs: number;
  readonly degree: number;
  /** The relative estimate. */
  readonly estimate: number;
}

/** Why the passes ended. */
export type Ending =
  | { readonly reason: "met" | "memory" | "stalled" }
  | { readonly reason: "failed"; readonly error: NefemError };

export interface Adapted<S> {
  readonly solution: S;
  /** That of the pass before. */
  readonly previous?: S;
  readonly estimate: Estimate;
  readonly passes: readonly Pass[];
  readonly ending: Ending;
  /** Whether the estimate meets the accuracy, and holds. */
  readonly reached: boolean;
  /** Where the energy is infinite. Within `reach` of those places, the estimate counts the error only in part. */
  readonly infinite?: { readonly singularities: readonly Singularity[]; readonly reach: number };
}

/** A mesh to be built, and the degree on it. */
interface Draft {
  readonly knots: readonly Knots[];
  readonly degree: number;
}

interface Step<S> {
  readonly solution: S;
  readonly errors: Enrichment;
}

const T = (n: string, d: number): number => Number((globalThis as any).process.env[n] ?? d);
const [FIRST_DEGREE, HIGHEST_DEGREE] = [2, T("HD", 6)];
const MOST_PASSES = 30;
/** The data's narrow features are found one for each key at a time. */
const MOST_FEATURES = 40;
/** A first mesh that is too coarse to solve on is halved, up to this many unknowns. */
const MOST_BLIND = 40_000;
/** Nodes. A jump that no knot can follow would otherwise take all the memory. */
const MOST_BESIDE_INFINITY = 1.5e6;
/** A share of the squared error. */
const NOTABLE = 0.2;
/** Below it, the solver's own error hides the mesh's. */
const FINEST = 1e-10;

export function checkAccuracy(accuracy: number): void {
  if (!(typeof accuracy === "number" && accuracy > 0 && accuracy < 1))
    raise(
      invalidInput(
        "accuracy",
        accuracy,
        `${accuracy} is not a relative error between 0 and 1: for 5 %, give 0.05`,
      ),
    );
}

/** The best degree beside a singularity grows with the digits that are wanted. Errors that are far from resolved do not show that. */
const highestDegreeFor = (accuracy: number): number =>
  Math.min(HIGHEST_DEGREE, Math.round(T("HB", 1.2) - T("HA", 1.3) * Math.log10(accuracy)));

const halving = ({ solid }: HybridMesh): Knots[] =>
  solid.blocks.flatMap(({ breaks }, block) =>
    breaks.map((own, axis) => ({ block, axis, at: own.slice(1).map((end, n) => (own[n] + end) / 2) })),
  );

const knotsOf = ({ solid }: HybridMesh): readonly Knots[] => solid.knots ?? [];

/** Whether the estimate has gained next to nothing while the unknowns grew manyfold. */
function hasStalled(passes: readonly Pass[]): boolean {
  const last = passes[passes.length - 1];
  const earlier = passes.findLast(({ dofs }) => 10 * dofs <= last.dofs && dofs > 5000);
  return (
    passes.length >= MOST_PASSES ||
    last.estimate < FINEST ||
    (earlier !== undefined && last.estimate > 0.9 * earlier.estimate)
  );
}

class Refiner<S extends PassSolution> {
  private readonly accuracy: number;
  private readonly limit: number;

  constructor(
    private readonly solid: Solid,
    private readonly solve: PassSolver<S>,
    private readonly options: AdaptOptions,
  ) {
    this.accuracy = options.accuracy ?? 0.01;
    this.limit = options.memoryLimit ?? ADDRESSABLE_BYTES;
  }

  /** Stages 2 to 5, with room for the estimate. */
  discretise({ knots, degree }: Draft): Discretisation {
    const { divisions = 1 } = this.options;
    return orThrow(
      pipe(
        this.solid,
        insertKnots({ ...this.options, divisions, knots, degree: degree + 1 }),
        E.flatMap(hybridMesh(this.options)),
        E.map(hybridBasis({ degree })),
        E.flatMap(quadrature()),
      ),
    );
  }

  /** The same with knots on the jumps of the data, and round all that its points miss. */
  resolve(given: PosedProblem): Discretisation {
    const data = dataOf(given.form, given.conditions);
    const sources = given.sources.map(({ position }) => position);
    const width =
      sources.length > 0 ? reachOf(given.basis.mesh) * this.accuracy ** (2 / 3) * T("SW", 1.5) : 0;
    const { degree } = given.basis;
    const add = ({ basis }: Discretisation, more: readonly Knots[]): Discretisation =>
      this.discretise({ knots: [...knotsOf(basis.mesh), ...more], degree });
    const jumps = knotsOnJumps(given.basis.mesh.solid, data);
    let found: Discretisation = jumps.length > 0 ? add(given, jumps) : given;
    for (
      let n = 0;
      n < MOST_FEATURES && found.basis.dofs < 10 * Math.max(MOST_BLIND, given.basis.dofs);
      n++
    ) {
      const unseen = knotsOnUnseen(found.basis.mesh, degree, data);
      const more = unseen.length > 0 ? unseen : knotsOnSources(found.basis.mesh, sources, width);
      if (more.length === 0) break;
      found = add(found, more);
    }
    return found;
  }

  /** Solves and estimates. Symmetry can hide an error from the next degree, so then the one after has the last word. */
  step(discretisation: Discretisation, from?: PassSolution): Step<S> {
    const { basis } = discretisation;
    const solution = orThrow(this.solve(discretisation, { start: from && startFrom(from, basis) }));
    const errors = enrich(this.solve, solution, solution, this.options.engine);
    const { relative } = errors.estimate;
    const mayHide =
      basis.degree === 1
        ? basis.dofs < MOST_BLIND / 10
        : errors.hidden > NOTABLE * Math.max(this.accuracy, relative) ** 2;
    const fits =
      bytesToSolve(basis.mesh.solid, 1, { ...this.options, degree: basis.degree + 2 }) <= this.limit;
    return {
      solution,
      errors: mayHide && fits ? enrich(this.solve, solution, errors.richer, this.options.engine) : errors,
    };
  }

  /** A coarse mesh may fail where a finer one would not: to balance its load, or under strong convection. */
  firstStep(discretisation: Discretisation): Step<S> {
    const tried = attempt(() => this.step(discretisation));
    const { mesh, degree, dofs } = discretisation.basis;
    return E.isLeft(tried) &&
      ["Unbalanced", "NotConverged"].includes(tried.left._tag) &&
      dofs < MOST_BLIND / 4
      ? this.firstStep(this.discretise({ knots: [...knotsOf(mesh), ...halving(mesh)], degree }))
      : orThrow(tried);
  }

  first(): Step<S> {
    const { knots = [], degree = FIRST_DEGREE, problem } = this.options;
    const bare = this.discretise({ knots, degree });
    return this.firstStep(
      problem ? this.resolve(compute(this.options.engine, (machine) => pose(problem)(machine, bare))) : bare,
    );
  }

  /** The next mesh by the errors of the last, within a share of the memory. */
  private planned({ solution, errors }: Step<S>, share: number): Discretisation | undefined {
    const { mesh, degree } = solution.problem.basis;
    const largest = (at: number): number => {
      const bytes = bytesToSolve(mesh.solid, 1, { ...this.options, degree: at + 1 });
      const fitting = (share * sizeOf(errors.chords, countsOf(errors), at) * this.limit) / bytes;
      return Math.min(fitting, errors.singularities.length > 0 ? MOST_BESIDE_INFINITY : Infinity);
    };
    const highestDegree = this.options.degree ?? highestDegreeFor(this.accuracy);
    const plan = planPass(errors, { accuracy: this.accuracy, degree, highestDegree, largest });
    if (!plan) return undefined;
    const made = attempt(() =>
      this.discretise({ knots: [...knotsOf(mesh), ...plan.knots], degree: plan.degree }),
    );
    return E.isLeft(made) && made.left._tag === "TooLarge"
      ? this.planned({ solution, errors }, 0.7 * share)
      : orThrow(made);
  }

  /** Data come first, as no estimate holds while the mesh misses some. */
  next(last: Step<S>, passes: readonly Pass[]): Step<S> | Ending {
    const {
      solution: { problem },
      errors,
    } = last;
    const isUnchecked = problem.unseen || (passes.length === 1 && !this.options.problem);
    const resolved = isUnchecked ? this.resolve(problem) : problem;
    if (passes.length < MOST_PASSES && resolved.basis.slots > problem.basis.slots)
      return this.step(resolved, errors.richer);
    const { mesh, degree } = problem.basis;
    const grading = knotsTowardsJumps(mesh, errors.singularities, (this.accuracy * degree ** 2) / T("JG", 2));
    if (passes.length < MOST_PASSES && grading.length > 0)
      return this.step(this.discretise({ knots: [...knotsOf(mesh), ...grading], degree }), errors.richer);
    if (errors.estimate.relative <= this.accuracy) return { reason: "met" };
    if (hasStalled(passes)) return { reason: "stalled" };
    const planned = this.planned(last, 1);
    return planned ? this.step(planned, errors.richer) : { reason: "memory" };
  }
}

const passOf = ({ solution: { problem }, errors }: Step<PassSolution>): Pass => ({
  dofs: problem.basis.dofs,
  degree: problem.basis.degree,
  estimate: errors.estimate.relative,
});

const endingOf = (error: NefemError): Ending =>
  error._tag === "TooLarge"
    ? { reason: "memory" }
    : ["FoldedCell", "NotConverged"].includes(error._tag)
      ? { reason: "failed", error }
      : raise(error);

/** Stages 2 to 7 in a loop: solves, estimates the error, and inserts knots or raises the degree, until the accuracy is met. */
export const adapt =
  <S extends PassSolution>(solve: PassSolver<S>, options: AdaptOptions = {}) =>
  (solid: Solid): Result<Adapted<S>> =>
    attempt(() => {
      if (options.accuracy !== undefined) checkAccuracy(options.accuracy);
      const refiner = new Refiner(solid, solve, options);
      let [last, previous]: [Step<S>, S?] = [refiner.first()];
      const passes = [passOf(last)];
      for (;;) {
        const next = E.getOrElseW(endingOf)(attempt(() => refiner.next(last, passes)));
        if ("reason" in next) {
          const {
            solution,
            errors: { estimate, singularities },
          } = last;
          const infinite = singularities.length > 0 && {
            singularities,
            reach: reachOf(solution.problem.basis.mesh),
          };
          const reached = next.reason === "met" && !infinite && !solution.problem.unseen;
          return {
            solution,
            previous,
            estimate,
            passes,
            ending: next,
            reached,
            ...(infinite && { infinite }),
          };
        }
        [previous, last] = [last.solution, next];
        passes.push(passOf(last));
      }
    });
