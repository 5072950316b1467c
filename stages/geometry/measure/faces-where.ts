import { range, triple, type Point } from "../../numerics/index.js";
import { sideJet } from "../blocks/block-map.js";
import { sideHull } from "../blocks/boundary.js";
import { sideBreaks } from "../blocks/breaks.js";
import { boxAround, lengthTolerance } from "../blocks/welding.js";
import { samplesBetween } from "../nurbs/closest.js";
import type { Solid } from "../solid.js";
import { boundsOf, snapped } from "./describe.js";

/** How near to a side's rim the samples come. On the rim itself, `z > 0` would fail on a wall that stands on z = 0. */
const MARGIN = 1e-4;
/** About how many samples cover the boundary, if it has few sides. */
const SAMPLES = 20000;

/** The faces, as indices, on which a condition holds throughout. */
export function facesWhere(solid: Solid, holds: (point: Point) => boolean): number[] {
  const roundOff = lengthTolerance(boundsOf(solid), 1e-13);
  const sideCount = solid.blocks.flatMap(({ sides }) =>
    sides.filter(({ face }) => face !== undefined),
  ).length;
  const across = Math.min(33, Math.sqrt(SAMPLES / sideCount));
  const failed = new Set<number>();
  for (const block of solid.blocks)
    block.sides.forEach(({ face }, side) => {
      if (face === undefined || failed.has(face)) return;
      const [us, vs] = sideBreaks(block, side).map((breaks) => [
        MARGIN,
        ...samplesBetween(breaks, Math.ceil(across / (breaks.length - 1))),
        1 - MARGIN,
      ]);
      // A coordinate that is constant over the side is given without round-off, so that `z == 0.3` can hold.
      const { min, max } = boxAround(sideHull(block, side));
      const at = (u: number, v: number): Point => {
        const { point } = sideJet(block, side, u, v);
        return snapped(
          triple((c) => (max[c] - min[c] <= roundOff ? Number(min[c].toPrecision(14)) : point[c])),
          roundOff,
        );
      };
      if (!us.every((u) => vs.every((v) => holds(at(u, v))))) failed.add(face);
    });
  return range(solid.faces.length).filter((face) => !failed.has(face));
}
