import { namedFaces } from "../geometry/index.js";
import {
  attempt,
  compute,
  partsOf,
  sum,
  type EngineOption,
  type Parts,
  type Point,
  type Result,
} from "../numerics/index.js";
import type { Solution } from "../solve/index.js";
import { estimateOf, mayResonate, resonanceWarnings, type Estimate } from "./estimate.js";
import { extremesOf } from "./extremes.js";
import { measureFaces } from "./face-integrals.js";
import { fluxesOf, type WallReport } from "./fluxes.js";
import { loadSolution, type LoadedSolution } from "./loaded-solution.js";
import { locateProbes } from "./locate-probes.js";
import { sampleAt } from "./probe.js";
import type { ErrorNorms } from "./rates.js";
import { valueRange } from "./value-range.js";
import { integrateVolume } from "./volume-integrals.js";

export interface AssessmentOptions extends EngineOption {
  /** Points at which to give the solution. */
  readonly probes?: readonly Point[];
  /** Whether to estimate the error. By default, only if there is no exact solution to measure it against. */
  readonly estimate?: boolean;
}

export interface FaceReport {
  readonly name: string;
  readonly area: number;
  readonly mean: number;
  /** ∫K∇u·n with n outward. It comes from the residual, so the fluxes balance the sources. */
  readonly flux: number;
}

export interface Assessment {
  readonly solution: Solution;
  readonly volume: number;
  readonly area: number;
  readonly faces: readonly FaceReport[];
  /** If inner walls have Dirichlet data. */
  readonly walls?: readonly WallReport[];
  readonly values: { readonly min: number; readonly max: number; readonly mean: number };
  readonly probes: readonly number[];
  /** Against the exact solution, if the problem has one. */
  readonly errors?: ErrorNorms;
  readonly estimate?: Estimate;
  /** Where nothing fixes the constant: what is taken off the exact solution to match the means. */
  readonly exactShift?: number;
  /** Reasons to distrust the solution and its estimate, beyond the solution's own warnings. */
  readonly warnings: readonly string[];
}

function probeValues(solution: Solution, probes: readonly Point[], parts: Parts): readonly number[] {
  const locations = locateProbes(solution.problem.basis.mesh, probes, parts);
  return parts.least(locations.map((location) => (location ? sampleAt(solution, location).value : Infinity)));
}

function assess(loaded: LoadedSolution, solution: Solution): Omit<Assessment, "probes" | "warnings"> {
  const { problem } = solution;
  const { form, floating } = problem;
  let integrals = integrateVolume(loaded, form);
  // Subtracting the mean's square afterwards would cancel the digits of a small error.
  const exactShift = floating && form.exact ? -integrals.error / integrals.volume : undefined;
  if (exactShift !== undefined) integrals = integrateVolume(loaded, form, exactShift);
  const { volume, integral, squared, gradient, energy } = integrals;

  const { faces: fluxes, walls } = fluxesOf(loaded, solution);
  const measures = measureFaces(loaded);
  const faces = namedFaces(loaded.mesh.solid).map(({ name, pieces }) => {
    const area = sum(pieces.map((n) => measures[n].area));
    const mean = sum(pieces.map((n) => (measures[n].area / area) * measures[n].mean));
    return { name, area, mean, flux: sum(pieces.map((n) => fluxes[n])) };
  });
  const [least, greatest] = loaded.degree === 1 ? valueRange(solution) : extremesOf(loaded);
  const [min, lessMax] = loaded.machine.parts.least([least, -greatest]);
  return {
    solution,
    volume,
    area: sum(faces.map(({ area }) => area)),
    faces,
    ...(walls.length > 0 && { walls }),
    values: { min, max: -lessMax, mean: integral / volume },
    ...(exactShift !== undefined && { exactShift }),
    ...(form.exact && {
      errors: { l2: Math.sqrt(squared), h1: Math.sqrt(squared + gradient), energy: Math.sqrt(energy) },
    }),
  };
}

/** Stage 8: the error, measured or estimated, and volume, areas, means, fluxes and probes. */
export const estimateError =
  ({ engine, estimate, probes = [] }: AssessmentOptions = {}) =>
  (solution: Solution): Result<Assessment> =>
    attempt(() => {
      const values = probeValues(solution, probes, partsOf(engine));
      return compute(engine, (machine) => {
        const loaded = loadSolution(machine, solution.problem.basis, solution.coefficients);
        const measured = { ...assess(loaded, solution), probes: values };
        const isWanted = estimate ?? !measured.errors;
        if (!isWanted && !mayResonate(solution)) return { ...measured, warnings: [] };
        const found = estimateOf(loaded, solution, measured.values);
        const warnings = mayResonate(solution) ? resonanceWarnings(solution, found) : [];
        return { ...measured, ...(isWanted && { estimate: found }), warnings };
      });
    });
