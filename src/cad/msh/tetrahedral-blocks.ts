import type { BlockSpec } from "../../../stages/geometry/index.js";
import { invalidGeometry, norm, raise, range, showPoint } from "../../../stages/numerics/index.js";
import { blocksAtWalls } from "../blocks/curved-walls.js";
import { blocksOf } from "../blocks/hex-mesh.js";
import { planeThrough } from "../blocks/planes.js";
import { interfaceOf, tetrahedraOf, type Facet } from "../blocks/tetrahedra.js";
import { extentOf } from "../extent.js";
import { simplexPoint } from "./element-map.js";
import { keyOf, type MeshElement } from "./mesh.js";
import type { Surfaces } from "./surfaces.js";
import { wallsByKey, type Wall } from "./walls.js";

/** Round-off, as a share of a surface's size. */
const FLATNESS = 1e-11;

function planeOf(walls: readonly Wall[], degree: number): Facet["plane"] {
  const nodes = walls.flatMap(({ cell, corners }) =>
    range(degree + 1).flatMap((i) =>
      range(degree + 1 - i).map((j) =>
        simplexPoint(cell, corners, [i / degree, j / degree, 1 - (i + j) / degree]),
      ),
    ),
  );
  return planeThrough(nodes, FLATNESS * norm(extentOf(nodes)));
}

/** The triangles that must stay as they are: on the boundary, between regions, in a physical surface, or against a prism. */
function facetsOf(
  all: ReadonlyMap<string, readonly Wall[]>,
  { outer, marks }: Surfaces,
  degree: number,
): Facet[] {
  const facetOf = ({ cell, corners }: Wall, plane: Facet["plane"]): Facet => ({
    ...marks.get(keyOf(corners)),
    corners,
    plane,
    at: (among, weights) => simplexPoint(cell, among, weights),
  });
  const onBoundary = outer.flatMap((surface) => {
    const walls = surface.walls.filter(({ cell }) => cell.type.shape === "tetrahedron");
    const plane = walls.length > 0 ? planeOf(walls, degree) : undefined;
    return walls.map((wall) => facetOf(wall, plane ?? planeOf([wall], degree)));
  });
  const inside = [...all].flatMap(([key, [wall, other]]) => {
    const marked = marks.get(key);
    const between = other && interfaceOf(wall.cell, other.cell);
    if (marked?.face !== undefined || (other && !marked && !between)) return [];
    // A prism's map may run unevenly over a plane, and only a patch follows that.
    return [{ ...facetOf(wall, other || degree === 1 ? planeOf([wall], degree) : undefined), between }];
  });
  return [...onBoundary, ...inside];
}

/**
 * Four blocks of each tetrahedron. A triangle of order p is three patches of degree p, so facets are kept exactly,
 * but for some inner walls of the groups that are `flattened`, and interfaces that `warnings` tell of.
 */
export function tetrahedralBlocks(
  cells: readonly MeshElement[],
  surfaces: Surfaces,
  degree: number,
): { readonly blocks: BlockSpec[]; readonly flattened: ReadonlySet<string>; readonly warnings: string[] } {
  const walls = wallsByKey(cells);
  const tetrahedra = tetrahedraOf(cells, facetsOf(walls, surfaces, degree));
  const isInner = ({ corners }: Facet): boolean => walls.get(keyOf(corners))!.length > 1;
  const exact = blocksAtWalls(tetrahedra, degree, (facet) => !facet.between && isInner(facet));
  const mayGiveWay =
    exact.folded.length > 0 && [...tetrahedra.facets.values()].some(({ between }) => between);
  const { mesh, folded, flattened } = mayGiveWay ? blocksAtWalls(tetrahedra, degree, isInner) : exact;
  const warnings = flattened
    .filter(({ between }) => between)
    .slice(0, 1)
    .map(
      ({ at, corners }) =>
        `near ${showPoint(at(corners, [1, 0, 0]))}, a part of an interface is taken as flat, since the curved elements at it fold. Mesh more finely there`,
    );
  if (folded.length === 0)
    return {
      blocks: blocksOf(mesh),
      flattened: new Set(flattened.flatMap(({ groups = [] }) => groups)),
      warnings,
    };
  const position = mesh.points[folded[0].corners[0]];
  const fault = `An element near ${showPoint(position)} is folded or flat, and moving its inner nodes does not mend it.`;
  return raise(
    invalidGeometry(`${fault} Mesh more finely there, or with Mesh.HighOrderOptimize = 1.`, position),
  );
}
