import type { Point } from "../../../stages/numerics/index.js";
import type { ElementType } from "./element-types.js";

export interface MeshElement {
  readonly tag: number;
  readonly type: ElementType;
  /** The tags of its nodes, in Gmsh's order, and their positions. */
  readonly nodes: readonly number[];
  readonly points: readonly Point[];
  /** The tag of the curve, surface or volume that it meshes. */
  readonly entity: number;
  /** The tags of its physical groups. */
  readonly groups: readonly number[];
  /** Of a cell, once the mesh's regions are told apart. */
  readonly region?: number;
}

export interface GmshMesh {
  readonly elements: readonly MeshElement[];
  /** The names of physical surfaces and volumes, by tag. */
  readonly surfaceNames: ReadonlyMap<number, string>;
  readonly volumeNames: ReadonlyMap<number, string>;
}

export const cornersOf = ({ type, nodes }: MeshElement): number[] => nodes.slice(0, type.cornerCount);

/** The same for the same nodes in any order. */
export function keyOf(nodes: readonly number[]): string {
  if (nodes.length === 1) return String(nodes[0]);
  if (nodes.length === 2) return nodes[0] < nodes[1] ? `${nodes[0]},${nodes[1]}` : `${nodes[1]},${nodes[0]}`;
  if (nodes.length !== 3) return nodes.toSorted((a, b) => a - b).join();
  const least = Math.min(nodes[0], nodes[1], nodes[2]),
    most = Math.max(nodes[0], nodes[1], nodes[2]);
  return `${least},${nodes[0] + nodes[1] + nodes[2] - least - most},${most}`;
}

export const ofDimension = ({ elements }: GmshMesh, dimension: number): MeshElement[] =>
  elements.filter(({ type }) => type.dimension === dimension);
