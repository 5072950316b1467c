import {
  attempt,
  entries,
  range,
  triple,
  view,
  type ReadonlyArrayView,
  type Result,
} from "../../numerics/index.js";
import { atGrevillePoints, interpolateAtGreville } from "../greville-interpolation.js";
import type { HybridBasis } from "../hybrid-basis.js";
import {
  cellwise,
  meshAtDegreeOne,
  samplerOf,
  vertexValues,
  type Interpolant,
  type InterpolationOptions,
} from "./interpolant.js";

/** An interpolant on the whole solid. */
export interface SolidInterpolant extends Interpolant {
  readonly coefficients: ReadonlyArrayView;
}

/** Π₁: trilinear in every cell's own coordinates. It extends to the layer by the cells' eight vertices alone. */
export const lagrangeInterpolant =
  (options: InterpolationOptions) =>
  (basis: HybridBasis): Result<SolidInterpolant> =>
    attempt(() => {
      const mesh = meshAtDegreeOne(basis);
      const coefficients = view(vertexValues(mesh, samplerOf(options)));
      const trilinear = { ...mesh, grids: mesh.grids.map((grid) => ({ ...grid, traces: [] })) };
      return { ...options, mesh, coefficients, onLayer: cellwise(trilinear, coefficients) };
    });

/** The function of the discrete space that has the given one's values at the vertices and the Greville points. */
export const nodalInterpolant =
  (options: InterpolationOptions) =>
  (basis: HybridBasis): Result<SolidInterpolant> =>
    attempt(() => {
      const mesh = meshAtDegreeOne(basis);
      const sample = samplerOf(options);
      const field = vertexValues(mesh, sample);
      for (const { nurbs, offset } of mesh.grids.flatMap(({ traces }) => traces)) {
        const images = entries(atGrevillePoints(nurbs).points);
        const values = range(nurbs.weights.size).map((i) => sample(triple((c) => images[3 * i + c])));
        field.set(entries(interpolateAtGreville(nurbs, values)), offset);
      }
      const coefficients = view(field);
      return { ...options, mesh, coefficients, onLayer: cellwise(mesh, coefficients) };
    });
