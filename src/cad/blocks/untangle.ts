import { distance, plus, type Point } from "../../../stages/numerics/index.js";
import { groupBy } from "../groups.js";
import { blend } from "../msh/element-map.js";
import { bestShift } from "./best-shift.js";
import type { Hex, HexMesh } from "./hex-mesh.js";
import { curvesOf, jacobiansOf, latticeOf, shiftCorner, soundnessOf, type Jacobians } from "./jacobians.js";

/** Blocks less sound than this have their vertices moved in the first sweeps. */
const POOR = 0.4;
const POLISHING_SWEEPS = 2;
/** Blocks less sound than this have them moved in all sweeps, and are checked on a fine lattice at the end. */
const DOUBTFUL = 0.15;
const MOST_SWEEPS = 20;
/** A cusp's Jacobian is zero but for the error of the fit, which is smaller than this. */
const CUSP = 0.03;

export interface Untangled {
  readonly mesh: HexMesh;
  readonly folded: readonly Hex[];
}

/** Moves the movable vertices of poor blocks, in place, and returns the blocks that stay doubtful. */
function smooth(mesh: HexMesh, points: Point[]): Hex[] {
  const [plain, curved] = [3, Math.max(4, mesh.degree + 1)].map((count) => latticeOf(count, mesh.degree));
  const sample = (hex: Hex): Jacobians =>
    jacobiansOf(mesh, hex, curvesOf(mesh, hex).some(Boolean) ? curved : plain);
  const sampled = new Map<Hex, Jacobians>();
  const kept = (hex: Hex): Jacobians => sampled.get(hex) ?? sampled.set(hex, sample(hex)).get(hex)!;
  const around = groupBy(mesh.hexes, ({ corners }) => corners);
  const below = (limit: number): Hex[] =>
    [...sampled.keys()].filter((hex) => soundnessOf(kept(hex)).soundness < limit);
  for (const hex of mesh.hexes) {
    const jacobians = sample(hex);
    if (soundnessOf(jacobians).soundness < POOR) sampled.set(hex, jacobians);
  }
  for (let sweep = 0, unsound = Infinity; sweep < MOST_SWEEPS; sweep++) {
    let region = below(sweep < POLISHING_SWEEPS ? POOR : DOUBTFUL);
    if (sweep >= 2 * POLISHING_SWEEPS) {
      // A block that resists needs room from its neighbours, for as long as that helps.
      const resisting = below(0);
      if (sweep % 3 === 0 && resisting.length >= unsound) break;
      if (sweep % 3 === 0) unsound = resisting.length;
      region = resisting.flatMap(({ corners }) => corners.flatMap((vertex) => around.get(vertex)!));
    }
    for (const vertex of new Set(region.flatMap(({ corners }) => corners))) {
      if (!mesh.movable.has(vertex)) continue;
      const neighbours = around
        .get(vertex)!
        .map((hex) => ({ jacobians: kept(hex), corner: hex.corners.indexOf(vertex) }));
      const shift = bestShift(neighbours, mesh.movable.get(vertex)?.normal);
      for (const { jacobians, corner } of neighbours) shiftCorner(jacobians, corner, shift);
      points[vertex] = plus(points[vertex], shift);
    }
  }
  return below(DOUBTFUL);
}

/**
 * Where two faces or edges touch at no angle, the fit may cross them. Drawing a block's curves and patches a little
 * towards their chords opens the angle. Gives the new control points, none more than `slack` from the old.
 */
function openedCusp(mesh: HexMesh, hex: Hex, slack: number): [number, Point][] {
  const { degree, points } = mesh;
  const chords = new Map<number, Point>();
  const pick = (indices: readonly number[], places: readonly number[]): Point[] =>
    places.map((place) => points[indices.at(place)!]);
  for (const curve of curvesOf(mesh, hex))
    curve?.forEach((index, k) =>
      chords.set(index, blend(pick(curve, [0, -1]), [1 - k / degree, k / degree])),
    );
  for (const side of hex.sides)
    side?.net?.forEach((index, k, net) => {
      const [u, v] = [Math.floor(k / (degree + 1)) / degree, (k % (degree + 1)) / degree];
      chords.set(
        index,
        blend(pick(net, [0, degree, -1 - degree, -1]), [(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v]),
      );
    });
  const share = Math.min(
    1,
    slack / Math.max(...[...chords].map(([index, chord]) => distance(points[index], chord))),
  );
  return [...chords].map(([index, chord]) => [index, blend([points[index], chord], [1 - share, share])]);
}

/** Makes the blocks' Jacobians positive where it can, moving the boundary by no more than `slack`. */
export function untangle(given: HexMesh, slack: number): Untangled {
  const points = [...given.points];
  const mesh = { ...given, points };
  const doubtful = smooth(mesh, points);
  const fine = latticeOf(3 * mesh.degree + 2, mesh.degree);
  const soundness = (hex: Hex): number => soundnessOf(jacobiansOf(mesh, hex, fine)).soundness;
  const cusps = doubtful.filter((hex) => Math.abs(soundness(hex)) < CUSP);
  for (const [index, point] of cusps.flatMap((hex) => openedCusp(mesh, hex, slack))) points[index] = point;
  return { mesh, folded: doubtful.filter((hex) => soundness(hex) <= 0) };
}
