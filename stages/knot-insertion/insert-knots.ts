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
import { refuseOversized, type MemoryBudget } from "./mesh-size.js";

/** A solid whose breaks, and so the knot spans of its enhanced sides and edges, are the cells of a mesh. */
export interface RefinedSolid extends Solid {
  readonly coarse: Solid;
  readonly divisions: number;
}

export interface KnotInsertionOptions extends MemoryBudget {
  /** Each coarse cell is cut this many times along each axis. */
  readonly divisions: number;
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
  return withKnots(nurbs, merged);
}

function refineBlock(block: Block, divisions: number): Block {
  const breaks = triple((axis) => subdivide(block.breaks[axis], divisions));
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

export const refineSolid = (solid: Solid, divisions: number): RefinedSolid => ({
  ...solid,
  blocks: solid.blocks.map((block) => refineBlock(block, divisions)),
  coarse: solid,
  divisions,
});

/** Stage 2: cuts every coarse cell evenly, by inserting simple knots. A mesh too large to solve on is refused here. */
export const insertKnots =
  ({ divisions, ...budget }: KnotInsertionOptions) =>
  (solid: Solid): Result<RefinedSolid> =>
    attempt(() => {
      if (!Number.isInteger(divisions) || divisions < 1)
        raise(invalidInput("mesh.divisions", divisions, `${divisions} is not a whole number of at least 1`));
      refuseOversized(solid, divisions, budget);
      return refineSolid(solid, divisions);
    });
