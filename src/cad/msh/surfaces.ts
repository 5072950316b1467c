import type { SideSpec } from "../../../stages/geometry/index.js";
import { dot } from "../../../stages/numerics/index.js";
import { faceNames } from "../face-names.js";
import { connected, groupBy } from "../groups.js";
import { cornersOf, keyOf, ofDimension, type GmshMesh, type MeshElement } from "./mesh.js";
import { sagsOf } from "./sag.js";
import { outwardNormal, wallsByKey, type Wall } from "./walls.js";

/** The walls that belong to one face, and to one of the file's surfaces. */
export interface Surface {
  readonly face: string;
  readonly walls: readonly Wall[];
}

/** What the block sides on a wall are told. */
export type Marks = Pick<SideSpec, "face" | "groups" | "sag">;

export interface Surfaces {
  readonly outer: readonly Surface[];
  /** Under `keyOf` its corners, for each outer wall and each inner one in a physical surface. */
  readonly marks: ReadonlyMap<string, Marks>;
  /** The physical surfaces that have elements which are walls of no cell in the file. */
  readonly adrift: ReadonlySet<string>;
}

/** Walls that the file does not group are one face unless their normals differ by more than 40°. */
const CREASE = Math.cos((40 * Math.PI) / 180);

const unshared = (walls: ReadonlyMap<string, readonly Wall[]>): Wall[] =>
  [...walls.values()].flatMap((sides) => (sides.length === 1 ? sides : []));

export const outerWalls = (cells: readonly MeshElement[]): Wall[] => unshared(wallsByKey(cells));

function smoothPieces(walls: readonly Wall[]): Wall[][] {
  const normals = walls.map(outwardNormal);
  const atEdges = groupBy(walls.keys(), (index) =>
    walls[index].corners.map((corner, k, corners) => keyOf([corner, corners.at(k - 1)!])),
  );
  return connected(
    walls,
    [...atEdges.values()].filter(([a, b = a]) => dot(normals[a], normals[b]) > CREASE),
  );
}

/** The physical surfaces of the elements on one wall, the smallest first, and the file's surface. */
interface Cover {
  readonly groups: readonly number[];
  readonly entity: number;
}

function coversOf(mesh: GmshMesh): Map<string, Cover> {
  const elements = ofDimension(mesh, 2);
  const members = groupBy(elements, ({ groups }) => groups);
  const bySize = (a: number, b: number): number => members.get(a)!.length - members.get(b)!.length || a - b;
  return new Map(
    [...groupBy(elements, (element) => [keyOf(cornersOf(element))])].map(([key, covers]) => [
      key,
      { groups: covers.flatMap(({ groups }) => groups).sort(bySize), entity: covers[0].entity },
    ]),
  );
}

/** Groups the boundary by its smallest physical surface, else by the file's surface, else by creases. */
function piecesOf(
  outer: readonly Wall[],
  covers: ReadonlyMap<string, Cover>,
): { readonly group?: number; readonly walls: Wall[] }[] {
  const tagged = outer.map((wall) => {
    const cover = covers.get(keyOf(wall.corners));
    return { wall, group: cover?.groups.at(0), entity: cover?.entity ?? 0 };
  });
  const rank = (tag: number | undefined): number => tag || Number.MAX_SAFE_INTEGER;
  tagged.sort((a, b) => rank(a.group) - rank(b.group) || rank(a.entity) - rank(b.entity));
  return [...groupBy(tagged, ({ group, entity }) => [`${group} ${entity}`]).values()].flatMap((list) => {
    const [{ group, entity }, walls] = [list[0], list.map(({ wall }) => wall)];
    return (entity ? [walls] : smoothPieces(walls)).map((piece) => ({ group, walls: piece }));
  });
}

/** Names the walls of some of a mesh's cells. */
export function surfacesOf(mesh: GmshMesh, cells: readonly MeshElement[]): Surfaces {
  const [walls, covers] = [wallsByKey(cells), coversOf(mesh)];
  const pieces = piecesOf(unshared(walls), covers);
  const nameOf = (group: number): string => mesh.surfaceNames.get(group) ?? `face${group}`;
  const names = faceNames(
    pieces.map(({ group }) => (group === undefined ? undefined : nameOf(group))),
    mesh.surfaceNames.values(),
  );
  // A face that is numbered by its place may have the number of a group that names no face.
  const numbered = new Set(names.filter((_, n) => pieces[n].group === undefined));
  const groupsOn = (key: string): string[] =>
    (covers.get(key)?.groups ?? []).map((group) =>
      numbered.has(nameOf(group)) ? `group${group}` : nameOf(group),
    );

  const marks = new Map<string, Marks>();
  pieces.forEach((piece, n) =>
    sagsOf(piece.walls).forEach((sag, w) => {
      const key = keyOf(piece.walls[w].corners);
      marks.set(key, { face: names[n], groups: groupsOn(key), sag });
    }),
  );
  const grouped = [...covers.keys()].filter((key) => !marks.has(key) && groupsOn(key).length > 0);
  for (const key of grouped) if (walls.has(key)) marks.set(key, { groups: groupsOn(key) });
  const elsewhere = grouped.filter((key) => !walls.has(key));
  const inFile = elsewhere.length > 0 ? wallsByKey(ofDimension(mesh, 3)) : walls;
  return {
    outer: pieces.map((piece, n) => ({ face: names[n], walls: piece.walls })),
    marks,
    adrift: new Set(elsewhere.filter((key) => !inFile.has(key)).flatMap(groupsOn)),
  };
}
