import type { BlockSpec } from "../../../stages/geometry/index.js";
import { invalidGeometry, norm, raise, range, showPoint } from "../../../stages/numerics/index.js";
import { blocksAtWalls } from "../blocks/curved-walls.js";
import { blocksOf } from "../blocks/hex-mesh.js";
import { planeThrough } from "../blocks/planes.js";
import { tetrahedraOf, type Facet } from "../blocks/tetrahedra.js";
import { extentOf } from "../pick-solid.js";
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

/** The triangles that must stay as they are: on the boundary, in a physical surface, or against a prism. */
function facetsOf(all: ReadonlyMap<string, readonly Wall[]>, { outer, marks }: Surfaces, degree: number): Facet[] {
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
    if (marked?.face !== undefined || (other && !marked)) return [];
    // A prism's map may run unevenly over a plane, and only a patch follows that.
    return [facetOf(wall, other || degree === 1 ? planeOf([wall], degree) : undefined)];
  });
  return [...onBoundary, ...inside];
}

/** Four blocks of each tetrahedron. A triangle of order p is three patches of degree p, so facets are kept exactly. */
export function tetrahedralBlocks(
  cells: readonly MeshElement[],
  surfaces: Surfaces,
  degree: number,
): BlockSpec[] {
  const walls = wallsByKey(cells);
  const { mesh, folded } = blocksAtWalls(
    tetrahedraOf(cells, facetsOf(walls, surfaces, degree)),
    degree,
    ({ corners }) => walls.get(keyOf(corners))!.length > 1,
  );
  if (folded.length === 0) return blocksOf(mesh);
  const position = mesh.points[folded[0].corners[0]];
  const fault = `An element near ${showPoint(position)} is folded or flat, and moving its inner nodes does not mend it.`;
  return raise(
    invalidGeometry(`${fault} Mesh more finely there, or with Mesh.HighOrderOptimize = 1.`, position),
  );
}
