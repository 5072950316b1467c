import { BLOCK_WORDS, LEVELS, placeOfPlane, type Scene } from "../scene.js";

export interface Lattice {
  /** The index of its first point. */
  readonly first: number;
  readonly size: readonly number[];
  readonly stride: readonly number[];
  /** The face of each side, or −1 inside the solid. */
  readonly faces: readonly number[];
  readonly outline: number;
}

/** x, y, z; u from 0 to 1; and the point's place in its block, counted in the mesh's cells. */
export const POINT_FLOATS = 7;

/** A scene unpacked, moved and scaled to fit the unit ball. */
export interface Model extends Scene {
  readonly lattices: readonly Lattice[];
  readonly points: Readonly<Float32Array>;
  /** Half the scaled solid's size along each axis. */
  readonly reach: readonly number[];
}

async function inflate(base64: string): Promise<Uint16Array> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint16Array(await new Response(stream).arrayBuffer());
}

function readLattices(words: Uint16Array, blocks: number): Lattice[] {
  let next = 0;
  return Array.from({ length: blocks }, (_, block) => {
    const record = [...words.subarray(BLOCK_WORDS * block, BLOCK_WORDS * (block + 1))];
    const [n0, n1, n2] = record;
    const first = next;
    next += n0 * n1 * n2;
    const faces = record.slice(3, 9).map((word) => word - 1);
    return { first, size: [n0, n1, n2], stride: [1, n0, n0 * n1], faces, outline: record[9] };
  });
}

export async function unpack(scene: Scene): Promise<Model> {
  const { blocks, ranges } = scene;
  const words = await inflate(scene.words);
  const lattices = readLattices(words, blocks);
  const count = (words.length - BLOCK_WORDS * blocks) / ranges.length;
  const sizes = ranges.slice(0, 3).map(([least, greatest]) => greatest - least);
  const reach = sizes.map((size) => size / Math.hypot(...sizes));
  const points = new Float32Array(POINT_FLOATS * count);
  for (let n = 0; n < ranges.length; n++) {
    const levels = words.subarray(BLOCK_WORDS * blocks + n * count);
    for (const { first, size, stride } of lattices)
      for (const step of stride)
        for (let at = first + step; at < first + stride[2] * size[2]; at++) levels[at] += levels[at - step];
    for (let point = 0; point < count; point++) {
      const share = levels[point] / LEVELS;
      points[POINT_FLOATS * point + n] = n < 3 ? reach[n] * (2 * share - 1) : share;
    }
  }
  for (const { first, size, stride } of lattices)
    for (let n = 0; n < stride[2] * size[2]; n++)
      for (let axis = 0; axis < 3; axis++)
        points[POINT_FLOATS * (first + n) + 4 + axis] = placeOfPlane(
          Math.floor(n / stride[axis]) % size[axis],
          scene,
        );
  return { ...scene, lattices, points, reach };
}

export const pointOf = ({ points }: Model, index: number): number[] =>
  Array.from(points.subarray(POINT_FLOATS * index, POINT_FLOATS * (index + 1)));
