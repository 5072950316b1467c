// From Gmsh's first triangles to sound blocks within the tolerance. Each fault is mended where it is, by cutting triangles.
import { range, type Point } from "../../stages/numerics/index.js";
import { sideDeviation } from "./blocks/deviation.js";
import type { HexMesh } from "./blocks/hex-mesh.js";
import { tetrahedraOf } from "./blocks/tetrahedra.js";
import { unfoldedBlocks } from "./blocks/unfolded-blocks.js";
import { fillFaces } from "./gmsh/mesher.js";
import type { Part } from "./gmsh/part.js";
import type { Session } from "./gmsh/session.js";
import { groupBy } from "./groups.js";
import { COARSER, refuseTooManyBlocks } from "./limits.js";
import { blend } from "./msh/element-map.js";
import { keyOf } from "./msh/mesh.js";
import { wallsByKey } from "./msh/walls.js";
import { shapesOf, type CurvedTriangle } from "./triangles/curved.js";
import { longestSide, refine } from "./triangles/refine.js";
import { limitOf, settle, type Demands } from "./triangles/settle.js";
import { edgesAtFolds } from "./triangles/squeezed.js";
import { pairKey, type Edge, type Triangle, type Triangulation } from "./triangles/triangulation.js";

export interface Job extends Omit<Demands, "mostTriangles"> {
  readonly session: Session;
  readonly part: Part;
  /** The edge of the largest tetrahedra. */
  readonly largest: number;
  readonly onStep: (step: string) => void;
}

/** A place on the part. */
export interface Spot {
  readonly position: Point;
  /** What messages call its face. */
  readonly label: string;
}

/** Blocks without folds, which may still be beyond the tolerance. */
export interface Fit {
  readonly mesh: HexMesh;
  readonly deviation: number;
  readonly farthest: Spot;
}

/** Why there is no fit. */
export interface Fault {
  readonly what: string;
  readonly spot?: Spot;
}

const MOST_ROUNDS = 14;
/** The share of the tolerance that may go to opening cusps. */
const SLACK = 0.6;
/** Where a fault takes so many times the first triangles and so many more, refining does not help. */
const [MOST_GROWTH, SPARE] = [4, 5000];
/** Cutting helps while it leaves no more than this share of the deviation. */
const PROGRESS = 0.8;

interface Measured {
  readonly triangle: Triangle;
  readonly deviation: number;
  readonly limit: number;
}

/** The sides that have patches, the farthest from the part first. */
function measured(
  { hexes, points }: HexMesh,
  facets: readonly CurvedTriangle[],
  allowed: number,
): Measured[] {
  const byKey = new Map(facets.map((facet) => [keyOf(facet.corners), facet]));
  const atVertex = groupBy(facets, ({ corners }) => corners);
  const sides = hexes.flatMap((hex) => hex.sides.filter((side) => side?.patch !== undefined));
  return sides
    .map((side) => {
      const facet = byKey.get(keyOf(side!.corners))!;
      // Points are put into the planes beside them, whose gaps so count too.
      const limit = Math.max(...atVertex.get(side!.corners[0])!.map((near) => limitOf(near, allowed)));
      return {
        triangle: facet.triangle,
        limit,
        deviation: sideDeviation(facet, side!, points, 1e-3 * allowed),
      };
    })
    .sort((a, b) => b.deviation - a.deviation);
}

/** The nearest fit without folds, even if a finer one failed after it. */
export async function fitPart(job: Job, mesh: Triangulation): Promise<Fit | Fault> {
  const { session, part, allowed, largest, onStep } = job;
  const shapes = shapesOf(mesh, part.faces);
  const demands = { ...job, mostTriangles: MOST_GROWTH * mesh.triangles.size + SPARE };
  const spotOn = ({ corners, face }: Triangle): Spot => ({
    position: blend(
      corners.map((vertex) => mesh.points[vertex]),
      [1 / 3, 1 / 3, 1 / 3],
    ),
    label: part.faces.get(face.tag)!.label,
  });
  const longest = ({ triangle }: { readonly triangle: Triangle }): Edge => longestSide(mesh, triangle);
  const log = (...x: unknown[]): unknown =>
    process.env.XLOG && console.error(process.uptime().toFixed(1), ...x);
  let best: Fit | undefined;
  let fault: Fault = { what: "the mesh folds" };
  for (let round = 1, count = 0; round <= MOST_ROUNDS; round++) {
    onStep(`fitting ${mesh.triangles.size} triangles to the faces`);
    const stubborn = settle(mesh, shapes, demands);
    if (stubborn) return best ?? { what: stubborn.what, spot: spotOn(stubborn.triangle) };
    if (mesh.triangles.size <= count) break;
    count = mesh.triangles.size;
    onStep(`filling ${mesh.triangles.size} triangles with tetrahedra`);
    const cells = await fillFaces(session, part, mesh, largest);
    if (typeof cells === "string") return best ?? { what: `Gmsh cannot fill the part (${cells})` };
    refuseTooManyBlocks(4 * cells.length, COARSER);
    const [facets, walls] = [[...mesh.triangles].map(shapes.curved), wallsByKey(cells)];
    const lost = facets.filter(
      ({ corners, between }) => walls.get(keyOf(corners))?.length !== (between ? 2 : 1),
    );
    log("tets", cells.length, "lost", lost.length);
    if (lost.length > 0) {
      fault = { what: "Gmsh's tetrahedra do not fill the part", spot: spotOn(lost[0].triangle) };
      refine(mesh, shapes, lost.map(longest));
      continue;
    }
    if (2 * walls.size - 4 * cells.length !== facets.filter(({ between }) => !between).length)
      return best ?? { what: "Gmsh's tetrahedra leave a void in the part" };
    onStep(`checking ${4 * cells.length} blocks`);
    const { mesh: blocks, folded } = unfoldedBlocks(
      tetrahedraOf(cells, facets),
      job.highestDegree,
      SLACK * allowed,
    );
    const sides = measured(blocks, facets, allowed);
    const far = sides.filter(({ deviation, limit }) => deviation > limit);
    const { triangle, deviation } = sides.at(0) ?? { triangle: facets[0].triangle, deviation: 0 };
    log(
      "blocks",
      blocks.hexes.length,
      "folded",
      folded.length,
      "far",
      far.length,
      (deviation / allowed).toFixed(2),
      "degrees",
      range(8)
        .map((d) => facets.filter((f) => f.degree === d).length)
        .join(),
      folded[0] && blocks.points[folded[0].corners[0]].join(),
    );
    const folds = folded.map(({ tetrahedron }) => tetrahedron.filter((vertex) => vertex >= 0));
    const cuts = edgesAtFolds(mesh, shapes, cells, folds);
    if (folded.length === 0) {
      const isStuck = best !== undefined && deviation > PROGRESS * best.deviation;
      if (!best || deviation < best.deviation) best = { mesh: blocks, deviation, farthest: spotOn(triangle) };
      if (isStuck || !far.some((side) => side.deviation > PROGRESS * deviation)) break;
    } else if (cuts.length > 0)
      fault = { what: "the mesh folds", spot: spotOn(mesh.around.get(pairKey(...cuts[0]))![0]) };
    else
      return (
        best ?? {
          what: "the mesh folds",
          spot: { position: blocks.points[folded[0].corners[0]], label: "no face" },
        }
      );
    refine(mesh, shapes, [...far.map(longest), ...cuts]);
  }
  return best ?? fault;
}
