import type { Mode } from "../../stages/drivers/index.js";
import { attempt, orThrow, type Result } from "../../stages/numerics/index.js";
import type { Problem } from "../problem/problem.js";
import type { MachineOptions } from "../threads/node-engine.js";
import {
  discretiseProblem,
  equationOf,
  prepareProblem,
  refinementOf,
  splitWarnings,
} from "./solve-problem.js";
import { findModes } from "./stages.js";
import { stopwatch } from "./stopwatch.js";
import type { Summary } from "./summary.js";

export interface ModesAnswer {
  /** What `nefem modes --json` prints. */
  readonly summary: {
    readonly format: 1;
    readonly divisions: number;
    readonly degree: number;
    readonly dofs: number;
    /** The frequency is √λ / 2π, and 0 for a negative λ. */
    readonly modes: readonly { readonly eigenvalue: number; readonly frequency: number }[];
    readonly solver: { readonly iterations: number };
    readonly seconds: Summary["seconds"];
  };
  readonly warnings: readonly string[];
  readonly modes: readonly Mode[];
}

const DEFAULT_DEGREE = 2;

/** The least eigenvalues of a problem, under its conditions made homogeneous. */
export const problemModes = (
  given: Problem,
  { count, ...machine }: MachineOptions & { readonly count?: number } = {},
): Result<ModesAnswer> =>
  attempt(() => {
    const watch = stopwatch();
    const problem = watch.time("mesh", () => prepareProblem(given));
    const refinement = { ...refinementOf(problem), degree: problem.mesh?.degree ?? DEFAULT_DEGREE };
    const discretisation = discretiseProblem({ ...problem, probes: [] }, refinement, machine, watch);
    const options = {
      ...equationOf(problem),
      ...machine,
      maxIterations: problem.solver?.maxIterations,
      count,
    };
    const { modes, iterations, warnings } = watch.time("solve", () =>
      orThrow(findModes(options)(discretisation)),
    );
    const { mesh, degree, dofs } = modes[0].shape.problem.basis;
    const unused = (["adapt", "accuracy"] as const)
      .filter((key) => problem.mesh?.[key])
      .map(
        (key) =>
          `mesh.${key} does not apply to modes: they are those of ${refinement.divisions} divisions, with no estimate of their error`,
      );
    return {
      summary: {
        format: 1,
        divisions: refinement.divisions,
        degree,
        dofs,
        modes: modes.map(({ eigenvalue }) => ({
          eigenvalue,
          frequency: Math.sqrt(Math.max(0, eigenvalue)) / (2 * Math.PI),
        })),
        solver: { iterations },
        seconds: watch.seconds(),
      },
      warnings: [...splitWarnings(mesh, problem.geometry), ...unused, ...warnings],
      modes,
    };
  });
