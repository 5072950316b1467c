import { cross, dot, minus, type Point } from "../../../stages/numerics/index.js";
import { unit } from "../blocks/planes.js";
import { faceNames } from "../face-names.js";
import { connected, groupBy } from "../groups.js";
import { wallsOf } from "../pick-solid.js";
import { cornersOf, keyOf, ofDimension, type GmshMesh, type MeshElement } from "./mesh.js";

/** A cell's face that has no neighbour. */
export interface OuterWall {
  readonly cell: MeshElement;
  /** In order around the wall. */
  readonly corners: readonly number[];
}

/** The walls that belong to one face, and to one of the file's surfaces. */
export interface Surface {
  readonly face: string;
  readonly walls: readonly OuterWall[];
}

/** Walls that the file does not group are one face unless their normals differ by more than 40°. */
const CREASE = Math.cos((40 * Math.PI) / 180);

export const outerWalls = (cells: readonly MeshElement[]): OuterWall[] =>
  [
    ...groupBy(
      cells.flatMap((cell) => wallsOf(cell).map((corners) => ({ cell, corners }))),
      ({ corners }) => [keyOf(corners)],
    ).values(),
  ].flatMap((walls) => (walls.length === 1 ? walls : []));

function outwardNormal({ cell, corners }: OuterWall): Point {
  const pointOf = (node: number): Point => cell.points[cell.nodes.indexOf(node)];
  const [a, b, c, d = a] = corners.map(pointOf);
  const normal = cross(minus(c, a), minus(d, b));
  const inside = pointOf(cell.nodes.find((node) => !corners.includes(node))!);
  return unit(dot(normal, minus(inside, a)) < 0 ? normal : minus([0, 0, 0], normal));
}

function smoothPieces(walls: readonly OuterWall[]): OuterWall[][] {
  const normals = walls.map(outwardNormal);
  const atEdges = groupBy(walls.keys(), (index) =>
    walls[index].corners.map((corner, k, corners) => keyOf([corner, corners.at(k - 1)!])),
  );
  return connected(
    walls,
    [...atEdges.values()].filter(([a, b = a]) => dot(normals[a], normals[b]) > CREASE),
  );
}

/**
 * Groups and names the boundary: by physical surface, else by the file's surface, else by creases.
 * A wall in several physical surfaces goes to the smallest, so that a group of all walls hides no other.
 */
export function surfacesOf(mesh: GmshMesh, cells: readonly MeshElement[]): Surface[] {
  const elements = ofDimension(mesh, 2);
  const members = groupBy(elements, ({ groups }) => groups);
  const covering = groupBy(elements, (element) => [keyOf(cornersOf(element))]);
  const tagged = outerWalls(cells).map((wall) => {
    const covers = covering.get(keyOf(wall.corners)) ?? [];
    const groups = covers
      .flatMap((cover) => cover.groups)
      .sort((a, b) => members.get(a)!.length - members.get(b)!.length || a - b);
    return { wall, group: groups.at(0), entity: covers.at(0)?.entity ?? 0 };
  });
  const rank = (tag: number | undefined): number => tag || Number.MAX_SAFE_INTEGER;
  tagged.sort((a, b) => rank(a.group) - rank(b.group) || rank(a.entity) - rank(b.entity));
  const surfaces = [...groupBy(tagged, ({ group, entity }) => [`${group} ${entity}`]).values()].flatMap(
    (list) => {
      const [{ group, entity }, walls] = [list[0], list.map(({ wall }) => wall)];
      const name = group === undefined ? undefined : (mesh.surfaceNames.get(group) ?? `face${group}`);
      return (entity ? [walls] : smoothPieces(walls)).map((piece) => ({ name, walls: piece }));
    },
  );
  const names = faceNames(surfaces.map(({ name }) => name));
  return surfaces.map(({ walls }, index) => ({ face: names[index], walls }));
}
