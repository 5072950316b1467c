// A fitted part in a few flat arrays, which are quick to keep and to read again.
import { solidOfNumbered, type NumberedBlock, type Solid } from "../../stages/geometry/index.js";
import { orThrow, range, remembered, type Point } from "../../stages/numerics/index.js";
import { bezier, packed } from "./blocks/bezier.js";
import { edgeKey } from "./blocks/hex-mesh.js";
import type { Facet } from "./blocks/tetrahedra.js";
import type { FittedPart } from "./fitted-part.js";
import { TOUCHING } from "./gmsh/join-solids.js";

export interface PackedPart extends Omit<FittedPart, "mesh"> {
  readonly points: Float64Array;
  /** For each block its region and its eight corners. */
  readonly blocks: Int32Array;
  /** For each side on a facet: 6·block + side, its marks, its two degrees or zeros, and its patch's points. */
  readonly sides: Int32Array;
  readonly marks: readonly Pick<Facet, "face" | "groups">[];
}

export function packedPart({ mesh: { points, hexes }, ...rest }: FittedPart): PackedPart {
  const numbers = new Map<string, number>();
  const marks: PackedPart["marks"][number][] = [];
  const [blocks, sides] = [new Int32Array(9 * hexes.length), [] as number[]];
  hexes.forEach((hex, block) => {
    blocks[9 * block] = hex.region ?? 0;
    blocks.set(hex.corners, 9 * block + 1);
    hex.sides.forEach((side, s) => {
      if (!side) return;
      const { face, groups, between } = side.facet;
      const mark = remembered(numbers, `${between} ${face}`, () => marks.push({ face, groups }) - 1);
      sides.push(6 * block + s, mark, ...(side.patch?.degrees ?? [0, 0]), ...(side.patch?.net ?? []));
    });
  });
  return { ...rest, points: packed(points), blocks, sides: Int32Array.from(sides), marks };
}

const APART =
  "They are too far apart to be joined, and too close for a gap: move them together or apart in your CAD program.";

export function solidOfPacked(part: PackedPart): Solid {
  const { points: flat, marks, names, regions, deviation, warnings } = part;
  const points = range(flat.length / 3).map((n): Point => [flat[3 * n], flat[3 * n + 1], flat[3 * n + 2]]);
  const blocks = range(part.blocks.length / 9).map((n) => ({
    region: part.blocks[9 * n],
    corners: range(8).map((k) => part.blocks[9 * n + 1 + k]),
    sides: [] as NumberedBlock["sides"][number][],
  }));
  const curves = new Map<number, ReturnType<typeof bezier>>();
  const hasCurve = new Uint8Array(points.length);
  const addCurve = (at: number, step: number, degree: number): void => {
    const [from, to] = [part.sides[at], part.sides[at + degree * step]];
    if (curves.has(edgeKey(from, to))) return;
    const net = range(degree + 1).map((k) => points[part.sides[at + k * step]]);
    curves
      .set(edgeKey(from, to), bezier([degree], net))
      .set(edgeKey(to, from), bezier([degree], net.toReversed()));
    hasCurve[from] = hasCurve[to] = 1;
  };
  for (let at = 0; at < part.sides.length;) {
    const [place, mark, p, q] = part.sides.subarray(at, (at += 4));
    const count = p > 0 ? (p + 1) * (q + 1) : 0;
    const patch =
      p > 0
        ? bezier(
            [p, q],
            range(count).map((k) => points[part.sides[at + k]]),
          )
        : undefined;
    blocks[Math.floor(place / 6)].sides[place % 6] = { ...marks[mark], patch };
    for (const end of patch ? [0, 1] : []) {
      addCurve(at + end * q, q + 1, p);
      addCurve(at + end * p * (q + 1), 1, q);
    }
    at += count;
  }
  const solid = solidOfNumbered(
    {
      points,
      blocks,
      curveBetween: (from, to) =>
        hasCurve[from] && hasCurve[to] ? curves.get(edgeKey(from, to)) : undefined,
    },
    { faces: names, regions, deviation, clearance: 10 * TOUCHING, mending: APART },
  );
  return { ...orThrow(solid), ...(warnings.length > 0 && { warnings }) };
}
