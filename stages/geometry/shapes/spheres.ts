import { triple, type Point, type Result } from "../../numerics/index.js";
import { between, CORNERS, type BlockSpec } from "../blocks/draft.js";
import { cornerEnds, sideCorner } from "../cube.js";
import type { Solid } from "../solid.js";
import { cobbPatches } from "./cobb.js";
import { breaksForSag, requireBelow, requireLengths, requireThreeLengths, shape } from "./dimensions.js";

/** Half the edge of a ball's core, as a share of its radius: the cells' edges are then most even. */
const CORE = 0.36;

function roundCore(radii: Point): BlockSpec[] {
  const core = CORNERS.map((corner) =>
    triple((axis) => CORE * radii[axis] * (2 * cornerEnds(corner)[axis] - 1)),
  );
  const layer = cobbPatches(radii).map((patch, side) => ({
    corners: CORNERS.map((corner) => core[sideCorner(side, corner & 1, (corner >> 1) & 1)]),
    sides: between(undefined, { patch, face: "surface", enhanced: true }),
  }));
  return [{ corners: core }, ...layer];
}

/** A centred ball, as six blocks round a core. */
export const ball = ({ radius }: { readonly radius: number }): Result<Solid> =>
  shape(["surface"], () => {
    requireLengths({ radius });
    return roundCore([radius, radius, radius]);
  });

/** A centred ellipsoid: a stretched ball. */
export const ellipsoid = ({ radii }: { readonly radii: Point }): Result<Solid> =>
  shape(["surface"], () => {
    requireThreeLengths("radii", radii);
    return roundCore(radii);
  });

/** The solid between two centred spheres, as six blocks. */
export const shell = ({ inner, outer }: { readonly inner: number; readonly outer: number }): Result<Solid> =>
  shape(["inner", "outer"], () => {
    requireLengths({ inner, outer });
    requireBelow("inner", inner, "outer", outer);
    // As for a pipe, but the sags along two directions add up.
    const around = breaksForSag((outer - inner) / inner / 2);
    const outside = cobbPatches([outer, outer, outer]);
    return cobbPatches([inner, inner, inner]).map((patch, side) => ({
      sides: between({ patch, face: "inner" }, { patch: outside[side], face: "outer" }),
      breaks: [around, around, []],
    }));
  });
