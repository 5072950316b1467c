import type { Response } from "../../../stages/physics/index.js";
import { BLOCK_WORDS, LEVELS, placeOfPlane, type Scene } from "../scene.js";

export interface Lattice {
  /** The index of its first point. */
  readonly first: number;
  readonly size: readonly number[];
  readonly stride: readonly number[];
  /** The face of each side, or −1 inside the solid. */
  readonly faces: readonly number[];
  /** The region beyond each side that is an interface, or −1. */
  readonly beyond: readonly number[];
  readonly outline: number;
  readonly region: number;
}

/** x, y, z; u from 0 to 1; the point's place in its block, counted in the mesh's cells; and its own index. */
export const POINT_FLOATS = 8;

/** A scene unpacked, moved and scaled to fit the unit ball. */
export interface Model extends Scene {
  readonly lattices: readonly Lattice[];
  readonly points: Readonly<Float32Array>;
  /** Puts u at one of the times into the points. */
  readonly showFrame: (frame: number) => void;
  /** Half the scaled solid's size along each axis. */
  readonly reach: readonly number[];
}

async function inflate(base64: string): Promise<Uint16Array> {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint16Array(await new Response(stream).arrayBuffer());
}

function readLattices(words: Uint16Array, { blocks, faces: { length } }: Scene): Lattice[] {
  let next = 0;
  return Array.from({ length: blocks }, (_, block) => {
    const record = [...words.subarray(BLOCK_WORDS * block, BLOCK_WORDS * (block + 1))];
    const [n0, n1, n2] = record;
    const first = next;
    next += n0 * n1 * n2;
    const faces = record.slice(3, 9).map((word) => (word <= length ? word - 1 : -1));
    const beyond = record.slice(3, 9).map((word) => (word > length ? word - 1 - length : -1));
    return {
      first,
      size: [n0, n1, n2],
      stride: [1, n0, n0 * n1],
      faces,
      beyond,
      outline: record[9],
      region: record[10],
    };
  });
}

export async function unpack(scene: Scene): Promise<Model> {
  const { blocks, ranges } = scene;
  const words = await inflate(scene.words);
  const lattices = readLattices(words, scene);
  const quantities = scene.times ? 3 + scene.times.length : ranges.length;
  const count = (words.length - BLOCK_WORDS * blocks) / quantities;
  const sizes = ranges.slice(0, 3).map(([least, greatest]) => greatest - least);
  const reach = sizes.map((size) => size / Math.hypot(...sizes));
  const points = new Float32Array(POINT_FLOATS * count);
  const levelsOf = (quantity: number): Uint16Array => words.subarray(BLOCK_WORDS * blocks + quantity * count);
  const show = (quantity: number): void => {
    const [levels, n] = [levelsOf(quantity), Math.min(quantity, 3)];
    for (let point = 0; point < count; point++) {
      const share = levels[point] / LEVELS;
      points[POINT_FLOATS * point + n] = n < 3 ? reach[n] * (2 * share - 1) : share;
    }
  };
  for (let point = 0; point < count; point++) points[POINT_FLOATS * point + 7] = point;
  for (let n = 0; n < quantities; n++) {
    const levels = levelsOf(n);
    for (const { first, size, stride } of lattices)
      for (const step of stride)
        for (let at = first + step; at < first + stride[2] * size[2]; at++) levels[at] += levels[at - step];
    if (n < 3 || n === quantities - 1) show(n);
  }
  for (const { first, size, stride } of lattices)
    for (let n = 0; n < stride[2] * size[2]; n++)
      for (let axis = 0; axis < 3; axis++)
        points[POINT_FLOATS * (first + n) + 4 + axis] = placeOfPlane(
          Math.floor(n / stride[axis]) % size[axis],
          scene,
        );
  return { ...scene, lattices, points, reach, showFrame: (frame) => show(3 + frame) };
}

export const pointOf = ({ points }: Model, index: number): number[] =>
  Array.from(points.subarray(POINT_FLOATS * index, POINT_FLOATS * (index + 1)));
