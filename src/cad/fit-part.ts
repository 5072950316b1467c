// From Gmsh's first triangles to sound blocks within the tolerance. Each fault is mended where it is, by cutting triangles.
import { range, type Point } from "../../stages/numerics/index.js";
import { sideDeviation } from "./blocks/deviation.js";
import type { HexMesh } from "./blocks/hex-mesh.js";
import { determinantAt, jacobiansOf, latticeOf, soundnessOf } from "./blocks/jacobians.js";
import { tetrahedraOf } from "./blocks/tetrahedra.js";
import { unfoldedBlocks } from "./blocks/unfolded-blocks.js";
import { fillFaces } from "./gmsh/mesher.js";
import type { Part } from "./gmsh/part.js";
import type { Session } from "./gmsh/session.js";
import { COARSER, refuseTooManyBlocks } from "./limits.js";
import { blend } from "./msh/element-map.js";
import { keyOf } from "./msh/mesh.js";
import { wallsByKey } from "./msh/walls.js";
import { shapesOf } from "./triangles/curved.js";
import { longestSide, refine } from "./triangles/refine.js";
import { limitOf, settle } from "./triangles/settle.js";
import { edgesAtFolds } from "./triangles/squeezed.js";
import { pairKey, type Edge, type Triangle, type Triangulation } from "./triangles/triangulation.js";

export interface Job {
  readonly session: Session;
  readonly part: Part;
  /** The greatest distance from the faces. */
  readonly allowed: number;
  readonly highestDegree: number;
  readonly largest: number;
  readonly onStep: (step: string) => void;
}

/** A place on the part. */
export interface Spot {
  readonly position: Point;
  /** What messages call its face. */
  readonly label: string;
}

export interface Fit {
  readonly mesh: HexMesh;
  readonly deviation: number;
  readonly farthest: Spot;
}

/** Why there is no fit. */
export interface Fault {
  readonly what: string;
  readonly spot?: Spot;
  /** A distance from the faces that could be met. */
  readonly reached?: number;
}

const MOST_ROUNDS = 14;
/** The share of the tolerance that may go to opening cusps. */
const SLACK = 0.6;
/** Where a fault takes so many times the first triangles, refining does not help. */
const MOST_GROWTH = 6;

export async function fitPart(job: Job, mesh: Triangulation): Promise<Fit | Fault> {
  const { session, part, allowed, largest, onStep } = job;
  const shapes = shapesOf(mesh, part.faces);
  const spotOn = ({ corners, face }: Triangle): Spot => ({
    position: blend(
      corners.map((vertex) => mesh.points[vertex]),
      [1 / 3, 1 / 3, 1 / 3],
    ),
    label: part.faces.get(face.tag)!.label,
  });
  const demands = { ...job, mostTriangles: MOST_GROWTH * mesh.triangles.size + 5000 };
  const longest = (triangle: Triangle): Edge => longestSide(mesh, triangle);
  const tooFar = (triangle: Triangle, reached: number): Fault => ({
    what: "the patches stay too far from the faces",
    spot: spotOn(triangle),
    reached,
  });
  const log = (...x: unknown[]): unknown =>
    process.env.XLOG && console.error(process.uptime().toFixed(1), ...x);

  let fault: Fault = { what: "" };
  for (let round = 1; round <= MOST_ROUNDS; round++) {
    onStep(`fitting ${mesh.triangles.size} triangles to the faces`);
    const stubborn = settle(mesh, shapes, demands);
    if (stubborn?.deviation) return tooFar(stubborn.triangle, stubborn.deviation);
    if (stubborn) return { what: "its triangles cross each other", spot: spotOn(stubborn.triangle) };
    onStep(`filling ${mesh.triangles.size} triangles with tetrahedra`);
    const cells = await fillFaces(session, part, mesh, largest);
    if (typeof cells === "string") return { what: `Gmsh could not fill it (${cells})` };
    refuseTooManyBlocks(4 * cells.length, COARSER);
    const facets = [...mesh.triangles].map(shapes.curved);
    const walls = wallsByKey(cells);
    const lost = facets.filter(
      ({ corners, face }) => walls.get(keyOf(corners))?.length !== (face === undefined ? 2 : 1),
    );
    log("tets", cells.length, "lost", lost.length);
    if (lost.length > 0) {
      fault = { what: "Gmsh's tetrahedra do not fill it", spot: spotOn(lost[0].triangle) };
      refine(
        mesh,
        shapes,
        lost.map(({ triangle }) => longest(triangle)),
      );
      continue;
    }
    onStep(`checking ${4 * cells.length} blocks`);
    const { mesh: blocks, folded } = unfoldedBlocks(
      tetrahedraOf(cells, facets),
      job.highestDegree,
      SLACK * allowed,
    );
    const byKey = new Map(facets.map((facet) => [keyOf(facet.corners), facet]));
    const measured = blocks.hexes.flatMap(({ sides }) =>
      sides.flatMap((side) => {
        const facet = side?.patch && byKey.get(keyOf(side.corners));
        return facet ? [{ facet, deviation: sideDeviation(facet, side, blocks.points, 1e-3 * allowed) }] : [];
      }),
    );
    const far = measured.filter(({ facet, deviation }) => deviation > limitOf(facet, allowed));
    const worst = (far.length > 0 ? far : measured).reduce((a, b) => (b.deviation > a.deviation ? b : a), {
      facet: facets[0],
      deviation: 0,
    });
    log(
      "blocks",
      blocks.hexes.length,
      "folded",
      folded.length,
      "far",
      far.length,
      "degrees",
      range(8)
        .map((d) => facets.filter((f) => f.degree === d).length)
        .join(),
      folded[0] && blocks.points[folded[0].corners[0]].join(),
    );
    if (process.env.XF)
      for (const h of folded.slice(0, +process.env.XF)) {
        const j = jacobiansOf(blocks, h, latticeOf(2));
        log(
          "  fold",
          soundnessOf(jacobiansOf(blocks, h, latticeOf(9))).soundness.toFixed(3),
          "dets",
          range(8)
            .map((k) =>
              (determinantAt(j.matrices, 9 * k) / soundnessOf(j).scale / j.lattice.straight[k]).toFixed(2),
            )
            .join(),
          "sides",
          h.sides.map((s) => (s ? (s.patch ? "C" : "P") + s.facet.face : "")).join(),
          "mov",
          h.corners.map((c) => +blocks.movable.has(c)).join(""),
          h.tetrahedron.map((v) => mesh.points[v]?.map((x) => x.toFixed(2)).join()).join(" "),
        );
      }
    if (far.length + folded.length === 0)
      return { mesh: blocks, deviation: worst.deviation, farthest: spotOn(worst.facet.triangle) };
    const folds = folded.map(({ tetrahedron }) => tetrahedron.filter((vertex) => vertex >= 0));
    const cuts = edgesAtFolds(mesh, shapes, cells, folds);
    const place = cuts.length > 0 ? mesh.around.get(pairKey(...cuts[0]))![0] : undefined;
    fault =
      folded.length > 0
        ? { what: "the mesh folds", spot: place && spotOn(place) }
        : tooFar(worst.facet.triangle, worst.deviation);
    refine(mesh, shapes, [...far.map(({ facet }) => longest(facet.triangle)), ...cuts]);
  }
  return fault;
}
