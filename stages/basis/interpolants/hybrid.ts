import { attempt, invalidInput, orThrow, raise, type Result } from "../../numerics/index.js";
import type { HybridBasis } from "../hybrid-basis.js";
import { meshAtDegreeOne, samplerOf, type Interpolant, type InterpolationOptions } from "./interpolant.js";
import { lagrangeInterpolant, type SolidInterpolant } from "./lagrange.js";
import { linearCombination, projectOnLayer } from "./layer-projection.js";

export interface BlendOptions extends InterpolationOptions {
  /** The paper's ζ̃, from 0 (all Π_N) to 1 (all Π₁). The default, 1/3, weighs the two alike. */
  readonly zeta?: number;
}

function requireLayer(basis: HybridBasis): void {
  const mesh = meshAtDegreeOne(basis);
  if (mesh.cells.enhanced === 0)
    raise(
      invalidInput(
        "mesh",
        mesh.cells,
        "this interpolant is defined on enhanced cells, and the mesh has none: use globalInterpolant",
      ),
    );
}

/** Π_N on the layer: the projection, by dual functionals, onto each curved face's NURBS times linear functions of ζ. */
export const nurbsInterpolant =
  (options: InterpolationOptions) =>
  (basis: HybridBasis): Result<Interpolant> =>
    attempt(() => {
      requireLayer(basis);
      return { ...options, mesh: basis.mesh, onLayer: projectOnLayer(basis.mesh, samplerOf(options)) };
    });

/** Π_h: Π₁ inside and Π₂ on the layer. In general it jumps between the two. */
export const globalInterpolant =
  ({ zeta = 1 / 3, ...options }: BlendOptions) =>
  (basis: HybridBasis): Result<SolidInterpolant> =>
    attempt(() => {
      if (!(zeta >= 0 && zeta <= 1)) raise(invalidInput("zeta", zeta, `${zeta} is not a number from 0 to 1`));
      const lagrange = orThrow(lagrangeInterpolant(options)(basis));
      const onLayer = linearCombination([
        [(1 - zeta) / (1 + zeta), projectOnLayer(basis.mesh, samplerOf(options))],
        [(2 * zeta) / (1 + zeta), lagrange.onLayer],
      ]);
      return { ...lagrange, onLayer };
    });

/** Π₂ = (1 − ζ̃)/(1 + ζ̃) · Π_N + 2ζ̃/(1 + ζ̃) · Π₁, on the layer. */
export const hybridInterpolant =
  (options: BlendOptions) =>
  (basis: HybridBasis): Result<Interpolant> =>
    attempt(() => {
      requireLayer(basis);
      const { coefficients: _inside, ...onLayerAlone } = orThrow(globalInterpolant(options)(basis));
      return onLayerAlone;
    });
