import { deflateSync } from "node:zlib";
import {
  interfacesOf,
  namedRegions,
  regionsOf,
  sideEdge,
  type Block,
  type Solid,
} from "../../stages/geometry/index.js";
import { product, range, sum, type Triple } from "../../stages/numerics/index.js";
import type { Lattices } from "./lattices.js";
import { BLOCK_WORDS, LEVELS, type Scene } from "./scene.js";

/** A solution that varies by less than this share of its size is shown as constant, not as the solver's noise. */
const LEAST_SPREAD = 1e-6;

/** Each edge of a block's boundary sides, with what tells the side's face and region from others. */
const boundaryEdges = ({ sides, region = 0 }: Block): { edge: number; face: number }[] =>
  sides.flatMap(({ face }, side) =>
    face === undefined
      ? []
      : range(4).map((n) => ({ edge: sideEdge(side, n >> 1, n & 1), face: face + 2 ** 20 * region })),
  );

/** For each block, a bit for each of its edges on which two faces or regions meet. An edge is given to one block only. */
function outlineBits({ blocks }: Solid): number[] {
  const firstFace = new Map<number, number>();
  return blocks.map((block) => {
    const between = boundaryEdges(block).filter(({ edge, face }) => {
      const { id } = block.edges[edge];
      if (!firstFace.has(id)) firstFace.set(id, face);
      return firstFace.get(id) !== face;
    });
    return sum([...new Set(between.map(({ edge }) => 2 ** edge))]);
  });
}

function rangeOf(values: Readonly<Float64Array>, included: readonly number[]): [number, number] {
  let [least, greatest] = [Math.min(...included), Math.max(...included)];
  for (const value of values) {
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  return [least, greatest];
}

function widened([least, greatest]: readonly [number, number]): [number, number] {
  const spread = LEAST_SPREAD * Math.max(-least, greatest) || 1;
  const middle = (least + greatest) / 2;
  return greatest - least < spread ? [middle - spread, middle + spread] : [least, greatest];
}

function takeDifferences(levels: Uint16Array, [n0, n1]: Triple<number>): void {
  for (const stride of [1, n0, n0 * n1])
    for (let n = levels.length - 1; n >= stride; n--) levels[n] -= levels[n - stride];
}

/** The records of scene.ts. Regions are counted as people see them. */
function blockRecords({ solid, sizes }: Lattices): number[][] {
  const [outlines, named] = [outlineBits(solid), namedRegions(solid)];
  const shown = regionsOf(solid).map((_, piece) => named.findIndex(({ pieces }) => pieces.includes(piece)));
  const records = solid.blocks.map(({ sides, region = 0 }, b) => [
    ...sizes[b],
    ...sides.map(({ face = -1 }) => face + 1),
    outlines[b],
    shown[region],
  ]);
  for (const { regions, walls } of interfacesOf(solid))
    for (const wall of walls)
      wall.forEach(
        ([block, side], k) => (records[block][3 + side] = 1 + solid.faces.length + shown[regions[1 - k]]),
      );
  return records;
}

/** `extremes` are values of u that the colours must cover, though the lattices may miss them. In time, u is there for each of `times`. */
export function packScene(
  lattices: Lattices,
  extremes: readonly number[] = [],
  times?: readonly number[],
): Scene {
  const { solid, sizes, cellsPerStep, marks, degree, quantities } = lattices;
  const ofU = quantities.slice(3).reduce((known, values) => rangeOf(values, known), extremes);
  const ranges = quantities
    .slice(0, 4)
    .map((values, n) => (n < 3 ? rangeOf(values, []) : widened([ofU[0], ofU[1]])));
  const words = new Uint16Array(BLOCK_WORDS * sizes.length + quantities.length * quantities[0].length);
  blockRecords(lattices).forEach((record, b) => words.set(record, BLOCK_WORDS * b));
  let next = BLOCK_WORDS * sizes.length;
  quantities.forEach((values, n) => {
    const [least, greatest] = ranges[Math.min(n, 3)];
    for (let point = 0; point < values.length; point++)
      words[next + point] = Math.round((LEVELS * (values[point] - least)) / (greatest - least));
    for (const size of sizes) takeDifferences(words.subarray(next, (next += product(size))), size);
  });
  return {
    faces: solid.faces,
    blocks: sizes.length,
    times,
    cellsPerStep,
    marks,
    degree,
    ranges,
    words: deflateSync(words).toString("base64"),
  };
}
