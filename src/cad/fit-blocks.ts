import { distance, norm, sum, type Point } from "../../stages/numerics/index.js";
import { deviationsOf } from "./blocks/deviation.js";
import { evenlyPaced } from "./blocks/even-pace.js";
import type { HexMesh } from "./blocks/hex-mesh.js";
import { planeThrough } from "./blocks/planes.js";
import { edgesOf, tetrahedraOf, type Facet } from "./blocks/tetrahedra.js";
import { unfoldedBlocks } from "./blocks/unfolded-blocks.js";
import type { Meshes, Spot } from "./gmsh/mesher.js";
import type { Part } from "./gmsh/part.js";
import { groupBy } from "./groups.js";
import { refuseTooManyBlocks } from "./limits.js";
import { blend, simplexPoint } from "./msh/element-map.js";
import { cornersOf, keyOf, ofDimension, type MeshElement } from "./msh/mesh.js";
import { outerWalls } from "./msh/surfaces.js";
import { extentOf } from "./extent.js";

export interface FitOptions {
  readonly degree: number;
  /** A share of the diagonal. */
  readonly tolerance: number;
  /** Whether refinement has failed before, so that it should be bolder. */
  readonly stubborn: boolean;
  readonly part: Part;
}

export interface Fit {
  readonly mesh: HexMesh;
  readonly diagonal: number;
  readonly deviation: number;
  /** Where the mesh must be finer: because it is too far from the faces, the farthest first, and because it folds. */
  readonly far: readonly Spot[];
  readonly folds: readonly Spot[];
}

export const COARSER = 'Raise "size" or "tolerance", or remove small features from the part.';

/** A face that is planar to this share of the tolerance is made exactly so. */
const FLATNESS = 0.25;
/** The share of the tolerance that may go to opening cusps. */
const SLACK = 0.6;
/** Meshing again shuffles the triangles, so those above this share of the tolerance are refined too. */
const MARGIN = 0.7;

function facetsOf(triangles: readonly MeshElement[], { faces }: Part, flatness: number): Facet[] {
  return [...groupBy(triangles, ({ entity }) => [entity])].flatMap(([entity, members]) => {
    const nodes = members.flatMap(({ points }) => points);
    const plane = planeThrough(nodes, Math.min(flatness, 1e-5 * norm(extentOf(nodes))));
    return (plane ? members : members.map(evenlyPaced)).map((triangle): Facet => ({
      corners: cornersOf(triangle),
      ...faces.get(entity),
      between: faces.get(entity)?.face === undefined ? String(entity) : undefined,
      plane,
      at: (corners, weights) => simplexPoint(triangle, corners, weights),
    }));
  });
}

/** Asks for a share of a simplex's size, at its centre, the middles of its edges and its corners. */
function spotsOn(corners: readonly Point[], share: number): Spot[] {
  const edges = edgesOf([...corners.keys()]).map((edge) => edge.map((corner) => corners[corner]));
  const size = (share * sum(edges.map(([a, b]) => distance(a, b)))) / edges.length;
  return [corners, ...edges, ...corners.map((corner) => [corner])].map((part) => ({
    position: blend(
      part,
      part.map(() => 1 / part.length),
    ),
    size,
  }));
}

/** Blocks for Gmsh's meshes, with what is wrong with them; or why the meshes are of no use. */
export function fitBlocks(
  { volume, fitting, probing }: Meshes,
  { degree, tolerance, part, stubborn }: FitOptions,
): Fit | string {
  const cells = ofDimension(volume, 3).map((cell) => ({ ...cell, region: part.regionOf.get(cell.entity) }));
  refuseTooManyBlocks(4 * cells.length, COARSER);
  const walls = new Set(outerWalls(cells).map(({ corners }) => keyOf(corners)));
  const [triangles, probes] = [fitting, probing].map((mesh) => ofDimension(mesh, 2));
  const outer = triangles.filter(({ entity }) => part.faces.get(entity)?.face !== undefined);
  if (outer.length !== walls.size || !outer.every((triangle) => walls.has(keyOf(cornersOf(triangle)))))
    return "its tetrahedra do not fill the part";
  const diagonal = norm(extentOf(triangles.flatMap(({ points }) => points)));
  const allowed = tolerance * diagonal;
  const tetrahedra = tetrahedraOf(cells, facetsOf(triangles, part, FLATNESS * allowed));
  const { mesh, folded } = unfoldedBlocks(tetrahedra, degree, SLACK * allowed);
  const deviations = deviationsOf(mesh, probes);
  const ranked = [...probes.keys()].sort((a, b) => deviations[b] - deviations[a]);
  // The error falls as h^(p + 1) on a smooth face, but only as h at the tip of a cone.
  const share = (deviation: number): number =>
    Math.max(0.15, 0.65 * (allowed / deviation) ** (stubborn ? 1 / 2 : 1 / (degree + 1)));
  return {
    mesh,
    diagonal,
    deviation: deviations[ranked[0]],
    far: ranked
      .filter((i) => deviations[ranked[0]] > allowed && deviations[i] > MARGIN * allowed)
      .flatMap((i) => spotsOn(probes[i].points.slice(0, 3), share(deviations[i]))),
    folds: folded.flatMap(({ corners }) =>
      spotsOn(
        [0, 1, 2, 4].map((corner) => mesh.points[corners[corner]]),
        stubborn ? 0.4 : 1,
      ),
    ),
  };
}
