import type { Solid } from "../../stages/geometry/index.js";
import { invalidGeometry, norm, raise, showNumber, showPoint, sum } from "../../stages/numerics/index.js";
import { solidOf } from "./blocks/hex-mesh.js";
import { COARSER, fitBlocks, type Fit } from "./fit-blocks.js";
import type { Part } from "./gmsh/find-part.js";
import { meshPart, spotsOnEdges, type Sizing } from "./gmsh/mesher.js";
import type { Session } from "./gmsh/session.js";
import { refuseTooManyBlocks } from "./limits.js";

export interface Accuracy {
  readonly tolerance: number;
  readonly size?: number;
}

const MOST_ROUNDS = Number(process.env.ROUNDS ?? 8);
/** Frontal-Delaunay, and after each failure the next: MeshAdapt, Delaunay. */
const ALGORITHMS = [6, 1, 5];
/** Four blocks for each regular tetrahedron with edges of unit length, in a unit of volume. */
const BLOCKS_PER_VOLUME = 4 * 6 * Math.SQRT2;

/** The lowest degree that meets a tolerance with about eight elements around a circle. */
const degreeFor = (tolerance: number): number =>
  Number(process.env.DEG ?? (tolerance >= 1e-4 ? 2 : tolerance >= 1e-6 ? 3 : tolerance >= 1e-7 ? 4 : 5));

function firstSizing({ extent, volume, faces }: Part, size: number | undefined): Sizing {
  const area = sum(faces.map((face) => face.area));
  // Cells much wider than the wall is thick slow the solver down, but a sheet must not take too many.
  const forThinWalls = Math.max(
    (Number(process.env.THIN ?? 6) * (2 * volume)) / area,
    Math.sqrt(area / 1000),
  );
  const largest = size ?? Math.min(norm(extent) / 3, forThinWalls);
  refuseTooManyBlocks((BLOCKS_PER_VOLUME * volume) / largest ** 3, COARSER);
  return {
    largest,
    smallest: Math.min(largest, norm(extent) * Number(process.env.FLOOR ?? 0.01)),
    perTurn: Number(process.env.TURN ?? 8),
    spots: [],
    algorithm: ALGORITHMS[0],
  };
}

function refuseFit({ far, folds, deviation, diagonal }: Fit, tolerance: number): never {
  const { position } = folds.at(0) ?? far[0];
  const enough = ((1.1 * deviation) / diagonal).toPrecision(2);
  return raise(
    invalidGeometry(
      folds.length > 0
        ? `The mesh folds near ${showPoint(position)}, even when refined there. Look for a sliver or for faces that touch at that place, or try another "size".`
        : `The tolerance of ${tolerance} was not reached: near ${showPoint(position)} the mesh stays ${showNumber(deviation)} from the faces, which may not meet exactly there. Set "tolerance" to ${Number(enough)} or more.`,
      position,
    ),
  );
}

/** Meshes the part again and again, finer where it folds or is too far from the faces, until it is neither. */
export async function solidOfPart(
  session: Session,
  part: Part,
  names: ReadonlyMap<number, string>,
  { tolerance, size }: Accuracy,
): Promise<Solid> {
  const degree = degreeFor(tolerance);
  let sizing = firstSizing(part, size);
  sizing = { ...sizing, spots: await spotsOnEdges(session, part, sizing) };
  for (let round = 1, failures = 0; ; round++) {
    const t0 = performance.now();
    const meshes = await meshPart(session, part, sizing, degree);
    const t1 = performance.now();
    const fit =
      typeof meshes === "string" ? meshes : fitBlocks(meshes, { degree, tolerance, names, body: part.body });
    if (process.env.DBG)
      console.error(
        "  ",
        round,
        typeof fit === "string"
          ? fit
          : `blocks ${fit.mesh.hexes.length} dev ${(fit.deviation / fit.diagonal).toPrecision(2)} far ${fit.far.length} ${fit.far[0] ? showPoint(fit.far[0].position) : ""} folds ${fit.folds.length} ${fit.folds[0] ? showPoint(fit.folds[0].position) : ""}`,
        (t1 - t0) | 0,
        (performance.now() - t1) | 0,
      );
    if (typeof fit === "string") {
      if (++failures === ALGORITHMS.length)
        raise(
          invalidGeometry(
            `Gmsh could not mesh the part: ${fit}. Try a smaller "size", or repair faces that overlap or cross in your CAD program.`,
          ),
        );
      const { largest, smallest, perTurn } = sizing;
      sizing = {
        ...sizing,
        largest: 0.7 * largest,
        smallest: smallest / 4,
        perTurn: perTurn + 4,
        algorithm: ALGORITHMS[failures],
      };
      continue;
    }
    const spots = [...fit.far, ...fit.folds];
    if (spots.length === 0)
      return solidOf(fit.mesh, { faces: [...new Set(names.values())], deviation: fit.deviation });
    if (round >= MOST_ROUNDS) refuseFit(fit, tolerance);
    const smallest = spots.reduce((least, spot) => Math.min(least, spot.size), sizing.smallest);
    sizing = { ...sizing, smallest, spots: [...sizing.spots, ...spots] };
  }
}
