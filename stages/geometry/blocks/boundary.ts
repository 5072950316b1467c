import type { Point } from "../../numerics/index.js";
import { sideCorner } from "../cube.js";
import { isPlanar, isStraight } from "../nurbs/compare.js";
import { controlPoints } from "../nurbs/net.js";
import type { BlockShape } from "./block-map.js";
import { RIM, rimEdge, type Draft } from "./draft.js";
import type { Skeleton } from "./match-edges.js";
import type { SideAddress, Walls } from "./match-walls.js";

/** A side on the boundary or, without a face, one of the two at an interface. */
export interface BoundarySide {
  readonly address: SideAddress;
  readonly face?: number;
  readonly enhanced: boolean;
}

export interface Boundary {
  readonly faces: readonly string[];
  readonly sides: readonly BoundarySide[];
}

/** The control points of a side's patch, or else its corners and those of its edges. */
export function sideHull({ sides, edges, cornerPoints }: BlockShape, side: number): Point[] {
  const { patch } = sides[side];
  if (patch) return controlPoints(patch);
  return RIM.flatMap((k) => {
    const { curve } = edges[rimEdge(side, k)];
    return [cornerPoints[sideCorner(side, k & 1, k >> 1)], ...(curve ? controlPoints(curve) : [])];
  });
}

/** Calls each thing without a name `face1`, `face2`, … by its place in the list, avoiding the names in use. */
export function withDefaultNames(names: readonly (string | undefined)[]): string[] {
  const used = new Set(names);
  return names.map((name, place) => {
    if (name !== undefined) return name;
    let number = place + 1;
    while (used.has(`face${number}`)) number += names.length;
    return `face${number}`;
  });
}

/** Names the sides that have no neighbour, and decides which of those and of the interfaces are enhanced. */
export function findBoundary(
  drafts: readonly Draft[],
  { edges, shared }: Skeleton,
  walls: Walls,
  order: readonly string[],
  flatness: number,
): Boundary {
  const rank = ([block, side]: SideAddress): number => 6 * block + drafts[block].sides[side].given;
  const outer = walls.sides
    .filter(([[block, side], other]) => !other && !walls.uses[block][side].collapsed.includes(true))
    .map(([address]) => address)
    .sort((a, b) => rank(a) - rank(b));
  const given = withDefaultNames(outer.map(([block, side]) => drafts[block].sides[side].face));
  const present = new Set(given);
  const faces = [...new Set([...order.filter((name) => present.has(name)), ...given])];
  const regionsAt = (wall: readonly SideAddress[]): number[] =>
    wall.map(([block]) => drafts[block].region ?? 0);
  const interfaces = walls.sides.filter((wall) => new Set(regionsAt(wall)).size > 1);
  const hasPatch = ([block, side]: SideAddress): boolean => drafts[block].sides[side].patch !== undefined;
  const addresses = [...outer, ...interfaces.map((wall) => wall.find(hasPatch) ?? wall[0])];
  // Tells apart the surfaces that meet at an edge: faces, each region's share of one, and interfaces.
  const names = [
    ...given.map((name, i) => `${name}\0${drafts[outer[i][0]].region}`),
    ...interfaces.map((wall) => String(regionsAt(wall).sort())),
  ];
  const numbers = new Map(faces.map((name, face) => [name, face]));

  const rims = addresses.map(([block, side]) => RIM.map((k) => edges[block][rimEdge(side, k)].id));
  const enhanced = addresses.map(([block, side]) => {
    const shape = { ...drafts[block], edges: edges[block].map(({ id }) => shared[id]) };
    return drafts[block].sides[side].enhanced === true || !isPlanar(sideHull(shape, side), flatness);
  });

  // A curved edge between two planar faces is kept only if one of them is enhanced.
  const kept = new Set(rims.filter((_, i) => enhanced[i]).flat());
  const firstName = new Map<number, string>();
  rims.forEach((rim, i) => {
    const losesEdge = rim.some((id) => {
      const { curve } = shared[id];
      const partsFaces = (firstName.get(id) ?? names[i]) !== names[i];
      return partsFaces && !kept.has(id) && curve && !isStraight(controlPoints(curve), flatness);
    });
    enhanced[i] ||= losesEdge;
    for (const id of rim) {
      firstName.set(id, names[i]);
      if (losesEdge) kept.add(id);
    }
  });
  return {
    faces,
    sides: addresses.map((address, i) => ({
      address,
      face: numbers.get(given[i]),
      enhanced: enhanced[i],
    })),
  };
}
