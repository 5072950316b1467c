import {
  ALONG,
  edgeEnds,
  sideEnds,
  withKnots,
  type Block,
  type Ends,
  type Nurbs,
  type Solid,
} from "../geometry/index.js";
import { attempt, invalidInput, raise, triple, type Result } from "../numerics/index.js";
import { refuseOversized, refuseOverGraded, type MemoryBudget } from "./mesh-size.js";
import { checkKnots, withUnevenKnots, type Knots } from "./uneven.js";

/** A solid whose breaks, and so the knot spans of its enhanced sides and edges, are the cells of a mesh. */
export interface RefinedSolid extends Solid {
  readonly coarse: Solid;
  readonly divisions: number;
  /** Those beyond the even divisions, if the mesh is graded. */
  readonly knots?: readonly Knots[];
}

export interface KnotInsertionOptions extends MemoryBudget {
  /** Each coarse cell is cut this many times along each axis. */
  readonly divisions: number;
  /** Further knots, which grade the mesh. */
  readonly knots?: readonly Knots[];
}

function subdivide(breaks: readonly number[], divisions: number): number[] {
  const fine = [breaks[0]];
  for (let cell = 1; cell < breaks.length; cell++) {
    const [start, end] = [breaks[cell - 1], breaks[cell]];
    for (let i = 1; i < divisions; i++) fine.push(start + ((end - start) * i) / divisions);
    fine.push(end);
  }
  return fine;
}

/** Inserts, once each, those of the values that are not knots yet. The map and its weight function stay as they are. */
export function insertSimpleKnots(nurbs: Nurbs, values: readonly (readonly number[])[]): Nurbs {
  const merged = nurbs.spaces.map(({ knots }, axis) => {
    const present = new Set(knots);
    return [...knots, ...new Set(values[axis].filter((value) => !present.has(value)))].sort((a, b) => a - b);
  });
  const isSame = merged.every(({ length }, axis) => length === nurbs.spaces[axis].knots.length);
  return isSame ? nurbs : withKnots(nurbs, merged);
}

function refineBlock(block: Block, breaks: Block["breaks"]): Block {
  const refine = (nurbs: Nurbs, ends: Ends): Nurbs =>
    insertSimpleKnots(
      nurbs,
      breaks.filter((_, axis) => ends[axis] === ALONG),
    );
  return {
    ...block,
    breaks,
    edges: block.edges.map((edge, e) =>
      edge.enhanced && edge.curve ? { ...edge, curve: refine(edge.curve, edgeEnds(e)) } : edge,
    ),
    sides: block.sides.map((side, s) =>
      side.enhanced && side.patch ? { ...side, patch: refine(side.patch, sideEnds(s)) } : side,
    ),
  };
}

export function refineSolid(solid: Solid, divisions: number, knots?: readonly Knots[]): RefinedSolid {
  const even = solid.blocks.map(({ breaks }) => triple((axis) => subdivide(breaks[axis], divisions)));
  const breaks = knots ? withUnevenKnots(solid, even, knots) : even;
  const blocks = solid.blocks.map((block, b) => refineBlock(block, breaks[b]));
  return { ...solid, blocks, coarse: solid, divisions, ...(knots && { knots }) };
}

/** Stage 2: cuts every coarse cell evenly, and then at any further knots. A mesh too large to solve on is refused here. */
export const insertKnots =
  ({ divisions, knots, ...budget }: KnotInsertionOptions) =>
  (solid: Solid): Result<RefinedSolid> =>
    attempt(() => {
      if (!Number.isInteger(divisions) || divisions < 1)
        raise(invalidInput("mesh.divisions", divisions, `${divisions} is not a whole number of at least 1`));
      if (knots !== undefined) checkKnots(solid, knots);
      refuseOversized(solid, divisions, budget);
      const refined = refineSolid(solid, divisions, knots);
      if (knots) refuseOverGraded(refined, budget);
      return refined;
    });
