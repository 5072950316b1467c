import { makeSolid, type Solid } from "../../stages/geometry/index.js";
import { invalidGeometry, norm, orThrow, raise, showNumber, showPoint } from "../../stages/numerics/index.js";
import { blocksOf } from "./blocks/hex-mesh.js";
import { COARSER, fitBlocks, type Fit } from "./fit-blocks.js";
import { meshPart, spotsOnEdges, type Sizing } from "./gmsh/mesher.js";
import type { Part } from "./gmsh/part.js";
import type { Session } from "./gmsh/session.js";
import { refuseTooManyBlocks } from "./limits.js";

export interface Accuracy {
  readonly tolerance: number;
  readonly size?: number;
}

const MOST_ROUNDS = 8;
/** With so many places left to refine after two tries, refining does not help. */
const MOST_SPOTS = 10_000;
/** Frontal-Delaunay, and after each failure the next: MeshAdapt, Delaunay. */
const ALGORITHMS = [6, 1, 5];
/** Four blocks for each regular tetrahedron with edges of unit length, in a unit of volume. */
const BLOCKS_PER_VOLUME = 4 * 6 * Math.SQRT2;

/** The lowest degree that meets a tolerance on the first mesh of most parts. */
const degreeFor = (tolerance: number): number =>
  tolerance >= 1e-3 ? 2 : tolerance >= 1e-4 ? 3 : tolerance >= 1e-6 ? 4 : 5;

function firstSizing({ extent, volume, area }: Part, size: number | undefined): Sizing {
  const thickness = (2 * volume) / area;
  // Cells much wider than the wall is thick slow the solver down, but a sheet must not take too many.
  const forThinWalls = Math.max(6 * thickness, Math.sqrt(area / 1000));
  const largest = size ?? Math.min(norm(extent) / 3, forThinWalls);
  refuseTooManyBlocks((BLOCKS_PER_VOLUME * volume) / largest ** 3, COARSER);
  return {
    largest,
    smallest: Math.min(largest, norm(extent) * 3e-4),
    perTurn: 5,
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
  { tolerance, size }: Accuracy,
): Promise<Solid> {
  const degree = degreeFor(tolerance);
  let sizing = firstSizing(part, size);
  sizing = { ...sizing, spots: await spotsOnEdges(session, part, sizing) };
  for (let round = 1, failures = 0; ; round++) {
    const meshes = await meshPart(session, part, sizing, degree);
    const fit =
      typeof meshes === "string"
        ? meshes
        : fitBlocks(meshes, { degree, tolerance, part, stubborn: round > 1 });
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
      return {
        ...orThrow(
          makeSolid(blocksOf(fit.mesh), {
            faces: part.names,
            regions: part.regions,
            deviation: fit.deviation,
          }),
        ),
        ...(part.warnings.length > 0 && { warnings: part.warnings }),
      };
    if (round >= MOST_ROUNDS || (round > 2 && spots.length > MOST_SPOTS)) refuseFit(fit, tolerance);
    // The tip of a cone looks alike at every scale, so a fold there lasts until straight cells will do.
    const floor = fit.folds.length > 0 ? (tolerance * fit.diagonal) / 10 : Infinity;
    const smallest = spots.reduce(
      (least, spot) => Math.min(least, spot.size),
      Math.min(floor, sizing.smallest),
    );
    sizing = { ...sizing, smallest, spots: [...sizing.spots, ...spots] };
  }
}
