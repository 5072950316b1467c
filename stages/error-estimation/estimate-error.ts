import { loadMesh } from "../hybrid-mesh/index.js";
import {
  attempt,
  compute,
  entries,
  sum,
  type EngineOption,
  type Point,
  type Result,
  partsOf,
  type Parts,
} from "../numerics/index.js";
import { gaussRule, visitsOf } from "../quadrature/index.js";
import type { Solution } from "../solve/index.js";
import { dirichletFluxes } from "./dirichlet-fluxes.js";
import { estimateOf, type Estimate } from "./estimate.js";
import { measureFaces, naturalFluxes } from "./face-integrals.js";
import { namedFaces } from "../geometry/index.js";
import { locateProbes } from "./locate-probes.js";
import { sampleAt } from "./probe.js";
import type { ErrorNorms } from "./rates.js";
import { valueRange } from "./value-range.js";
import { integrateVolume, type LoadedSolution } from "./volume-integrals.js";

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
  readonly values: { readonly min: number; readonly max: number; readonly mean: number };
  readonly probes: readonly number[];
  /** Against the exact solution, if the problem has one. */
  readonly errors?: ErrorNorms;
  readonly estimate?: Estimate;
  /** Where nothing fixes the constant: what is taken off the exact solution to match the means. */
  readonly exactShift?: number;
}

function probeValues(solution: Solution, probes: readonly Point[], parts: Parts): readonly number[] {
  const locations = locateProbes(solution.problem.basis.mesh, probes, parts);
  return parts.least(locations.map((location) => (location ? sampleAt(solution, location).value : Infinity)));
}

function assess(loaded: LoadedSolution, solution: Solution): Omit<Assessment, "probes"> {
  const { problem } = solution;
  const { form, floating } = problem;
  let integrals = integrateVolume(loaded, form);
  // Subtracting the mean's square afterwards would cancel the digits of a small error.
  const exactShift = floating && form.exact ? -integrals.error / integrals.volume : undefined;
  if (exactShift !== undefined) integrals = integrateVolume(loaded, form, exactShift);
  const { volume, integral, squared, gradient, energy } = integrals;

  const natural = naturalFluxes(loaded, problem);
  const fluxes = loaded.machine.parts.sum(
    dirichletFluxes(loaded, solution).map((flux, face) => flux + natural[face]),
  );
  const measures = measureFaces(loaded);
  const faces = namedFaces(loaded.mesh.solid).map(({ name, pieces }) => {
    const area = sum(pieces.map((n) => measures[n].area));
    const mean = sum(pieces.map((n) => (measures[n].area / area) * measures[n].mean));
    return { name, area, mean, flux: sum(pieces.map((n) => fluxes[n])) };
  });
  const [least, greatest] = valueRange(solution);
  const [min, lessMax] = loaded.machine.parts.least([least, -greatest]);
  return {
    solution,
    volume,
    area: sum(faces.map(({ area }) => area)),
    faces,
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
      const { mesh } = solution.problem.basis;
      const values = probeValues(solution, probes, partsOf(engine));
      const assessment = compute(engine, (machine) => {
        const field = machine.upload(entries(solution.coefficients));
        const loaded = {
          ...loadMesh(machine, mesh),
          ...visitsOf(mesh, gaussRule(1)),
          machine,
          field,
        };
        const measured = assess(loaded, solution);
        return (estimate ?? !measured.errors)
          ? { ...measured, estimate: estimateOf(loaded, solution, measured.values) }
          : measured;
      });
      return { ...assessment, probes: values };
    });
