import { attempt, invalidGeometry, raise, type Result } from "../../numerics/index.js";
import { controlPoints } from "../nurbs/net.js";
import type { Solid } from "../solid.js";
import { findBoundary } from "./boundary.js";
import { mergeBreaks } from "./breaks.js";
import { conform } from "./conform.js";
import { refuseLooseParts, refuseTJunctions } from "./contact.js";
import { draftOf, labelOf, type BlockSpec } from "./draft.js";
import { matchEdges } from "./match-edges.js";
import { matchWalls } from "./match-walls.js";
import { withGroups } from "./named-groups.js";
import { shareGeometry } from "./share-geometry.js";
import { boxAround, lengthTolerance } from "./welding.js";

export interface SolidOptions {
  /** Points closer than this share of the bounding box's diagonal are one point. Default 1e-9. */
  readonly tolerance?: number;
  /** Boundary sides that face each other across less than this share are refused as a crack. */
  readonly clearance?: number;
  /** The order of the faces; those not listed follow in the order of the blocks. */
  readonly faces?: readonly string[];
  /** The solid's `deviation`. */
  readonly deviation?: number;
}

/** Joins loose blocks, which meet side to side, into a solid. */
export const makeSolid = (specs: readonly BlockSpec[], options: SolidOptions = {}): Result<Solid> =>
  attempt(() => {
    if (specs.length === 0) raise(invalidGeometry("A solid needs at least one block."));
    const drafts = specs.map(draftOf);
    const label = (block: number, side: number): string => labelOf(drafts, block, side);
    const hull = drafts.flatMap(({ cornerPoints, sides }) => [
      ...cornerPoints,
      ...sides.flatMap(({ patch }) => (patch ? controlPoints(patch) : [])),
    ]);
    const bounds = boxAround(hull);
    const tolerance = lengthTolerance(bounds, options.tolerance ?? 1e-9);
    const skeleton = matchEdges(drafts, tolerance);
    const walls = matchWalls(drafts, skeleton, tolerance);
    const boundary = findBoundary(drafts, skeleton, walls, options.faces ?? [], tolerance / 8);
    if (boundary.sides.length === 0) raise(invalidGeometry("The blocks are flat: they enclose no volume."));
    const blocks = conform(
      mergeBreaks(shareGeometry(drafts, skeleton, walls, boundary, tolerance)),
      label,
      tolerance,
    );
    refuseTJunctions(blocks, label, Math.max(tolerance, lengthTolerance(bounds, options.clearance ?? 0)));
    refuseLooseParts(blocks, label);
    const { deviation = 0 } = options;
    return withGroups({ blocks, vertices: skeleton.vertices, faces: boundary.faces, deviation }, drafts);
  });
