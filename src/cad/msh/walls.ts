import { cross, dot, minus, times, type Point } from "../../../stages/numerics/index.js";
import { unit } from "../blocks/planes.js";
import { groupBy } from "../groups.js";
import { keyOf, type MeshElement } from "./mesh.js";
import { referenceOf } from "./node-order.js";

/** A face of a cell. */
export interface Wall {
  readonly cell: MeshElement;
  /** In order around the wall. */
  readonly corners: readonly number[];
}

/** The corners of each of a cell's faces. */
export const wallsOf = (cell: MeshElement): number[][] =>
  referenceOf(cell.type).faces.map((face) => face.map((corner) => cell.nodes[corner]));

/** Under `keyOf` its corners, each wall as its one or two cells have it. */
export const wallsByKey = (cells: readonly MeshElement[]): Map<string, Wall[]> =>
  groupBy(
    cells.flatMap((cell) => wallsOf(cell).map((corners) => ({ cell, corners }))),
    ({ corners }) => [keyOf(corners)],
  );

export const positionOf = ({ nodes, points }: MeshElement, node: number): Point =>
  points[nodes.indexOf(node)];

export function outwardNormal({ cell, corners }: Wall): Point {
  const [a, b, c, d = a] = corners.map((node) => positionOf(cell, node));
  const normal = cross(minus(c, a), minus(d, b));
  const inside = cell.points[cell.nodes.findIndex((node) => !corners.includes(node))];
  return unit(times(dot(normal, minus(inside, a)) < 0 ? 1 : -1, normal));
}
