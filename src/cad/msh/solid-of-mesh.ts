import { makeSolid, sideCorner, type BlockSpec, type Solid } from "../../../stages/geometry/index.js";
import {
  attempt,
  invalidGeometry,
  norm,
  orThrow,
  raise,
  range,
  showPoint,
  triple,
  type Result,
} from "../../../stages/numerics/index.js";
import { bezier, interpolator } from "../blocks/bezier.js";
import { solidOf } from "../blocks/hex-mesh.js";
import { planeThrough } from "../blocks/planes.js";
import { splitTetrahedra } from "../blocks/split-tetrahedra.js";
import { tetrahedraOf, type Facet } from "../blocks/tetrahedra.js";
import { untangle } from "../blocks/untangle.js";
import { refuseTooManyBlocks } from "../limits.js";
import { extentOf, pickBody } from "../pick-solid.js";
import { elementPoint, simplexPoint } from "./element-map.js";
import { keyOf, ofDimension, type GmshMesh, type MeshElement } from "./mesh.js";
import { parseMesh } from "./parse.js";
import { surfacesOf, type OuterWall, type Surface } from "./surfaces.js";

/** Gmsh's number of each corner of a block. */
const GMSH_CORNERS = [0, 1, 3, 2, 4, 5, 7, 6];
/** Round-off, as a share of a surface's size. */
const FLATNESS = 1e-11;

function cellsOf(mesh: GmshMesh): MeshElement[] {
  const cells = ofDimension(mesh, 3);
  const shapes = [...new Set(cells.map(({ type }) => type.shape))];
  if (shapes.length === 0)
    raise(
      invalidGeometry(
        "The mesh has no volume elements. Mesh it in three dimensions (gmsh -3), and if it has physical groups, add a Physical Volume: Gmsh saves only the elements in groups.",
      ),
    );
  if (shapes.length > 1 || shapes[0] === "prism" || shapes[0] === "pyramid")
    raise(
      invalidGeometry(
        `The mesh has elements of the shape ${shapes.join(" and ")}. Mesh it with tetrahedra alone or hexahedra alone; Mesh.SubdivisionAlgorithm = 2 turns most meshes into hexahedra.`,
      ),
    );
  return cells;
}

const highestOrder = (cells: readonly MeshElement[]): number =>
  cells.reduce((most, { type }) => Math.max(most, type.order), 1);

/** Each hexahedron is a block, with its own map. */
function hexahedralBlocks(cells: readonly MeshElement[], surfaces: readonly Surface[]): BlockSpec[] {
  const faces = new Map(
    surfaces.flatMap(({ face, walls }) => walls.map(({ corners }) => [keyOf(corners), face])),
  );
  const order = highestOrder(cells);
  const interpolate = interpolator(order, 3);
  return cells.map((cell) => {
    const sides = range(6).map((side) => ({
      face: faces.get(keyOf(range(4).map((k) => cell.nodes[GMSH_CORNERS[sideCorner(side, k & 1, k >> 1)]]))),
    }));
    if (order === 1) return { sides, corners: GMSH_CORNERS.map((corner) => cell.points[corner]) };
    return {
      sides,
      volume: bezier(
        order,
        3,
        interpolate((at) =>
          elementPoint(
            cell,
            triple((axis) => at[axis]),
          ),
        ),
      ),
    };
  });
}

function facetsOf({ face, walls }: Surface, degree: number): Facet[] {
  const map =
    ({ cell }: OuterWall): Facet["at"] =>
    (corners, weights) =>
      simplexPoint(cell, corners, weights);
  const planeOf = (some: readonly OuterWall[]): Facet["plane"] => {
    const nodes = some.flatMap((wall) =>
      range(degree + 1).flatMap((i) =>
        range(degree + 1 - i).map((j) =>
          map(wall)(wall.corners, [i / degree, j / degree, 1 - (i + j) / degree]),
        ),
      ),
    );
    return planeThrough(nodes, FLATNESS * norm(extentOf(nodes)));
  };
  const plane = planeOf(walls);
  return walls.map((wall) => ({
    corners: wall.corners,
    face,
    at: map(wall),
    plane: plane ?? planeOf([wall]),
  }));
}

/** A polynomial triangle of order p is three patches of degree p, so the boundary is kept exactly. */
function tetrahedralSolid(
  cells: readonly MeshElement[],
  surfaces: readonly Surface[],
  faces: readonly string[],
): Solid {
  const degree = highestOrder(cells);
  const facets = surfaces.flatMap((surface) => facetsOf(surface, degree));
  const { mesh, folded } = untangle(splitTetrahedra(tetrahedraOf(cells, facets), degree), 0);
  if (folded.length === 0) return solidOf(mesh, { faces });
  const position = mesh.points[folded[0].corners[0]];
  const fault = `An element near ${showPoint(position)} is folded or flat, and moving its inner nodes does not mend it.`;
  return raise(
    invalidGeometry(`${fault} Mesh more finely there, or with Mesh.HighOrderOptimize = 1.`, position),
  );
}

/** The solid of a Gmsh mesh of tetrahedra or hexahedra. Of several separate bodies, `solid` picks one, from 1. */
export const readGmshMesh = (
  content: Uint8Array | string,
  { solid }: { readonly solid?: number } = {},
): Result<Solid> =>
  attempt(() => {
    const mesh = parseMesh(content);
    const cells = pickBody(cellsOf(mesh), solid);
    const hexahedral = cells[0].type.shape === "hexahedron";
    refuseTooManyBlocks(
      (hexahedral ? 1 : 4) * cells.length,
      "Save a coarser mesh, of higher order if it is curved, and refine it with mesh.divisions.",
    );
    const surfaces = surfacesOf(mesh, cells);
    const faces = [...new Set(surfaces.map(({ face }) => face))];
    return hexahedral
      ? orThrow(makeSolid(hexahedralBlocks(cells, surfaces), { faces }))
      : tetrahedralSolid(cells, surfaces, faces);
  });
