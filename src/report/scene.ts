// What a page tells its viewer. The code of both sides imports this file.

export interface Spacing {
  /** The mesh's cells from one plane of a lattice to the next, on average. */
  readonly cellsPerStep: number;
  /** A plane lies on the nearest of so many even marks in each cell, so that cells have few different lattices. */
  readonly marks: number;
}

/** A solid as a lattice of points in each block. */
export interface Scene extends Spacing {
  readonly faces: readonly string[];
  readonly blocks: number;
  /** In time, u is there once for each of these. */
  readonly times?: readonly number[];
  /** Of the solution, if there is one. */
  readonly degree?: number;
  /** The range of x, y, z and, if there is a solution, u. */
  readonly ranges: readonly (readonly [number, number])[];
  /**
   * 16-bit words, deflated, in base64: a record for each block, then each quantity at all points. A quantity is
   * rounded to one of `LEVELS` steps of its range, and stored as its differences along all three axes of a block in
   * turn, which are mostly tiny.
   */
  readonly words: string;
}

/** Where plane n of a lattice lies, counted in cells. */
export const placeOfPlane = (n: number, { cellsPerStep, marks }: Spacing): number =>
  Math.round(n * cellsPerStep * marks) / marks;

/**
 * A record: the points along three axes; a word for each of six sides; a bit for each edge between faces; the region.
 * A side has 1 + its face, or at an interface 1 + the number of faces + the region beyond, or else 0.
 */
export const BLOCK_WORDS = 11;
export const LEVELS = 2 ** 16 - 1;

/** Samples of viridis, by Stéfan van der Walt and Nathaniel Smith (CC0). */
export const VALUE_COLOURS = [
  "#440154",
  "#472d7b",
  "#3b528b",
  "#2c728e",
  "#21918c",
  "#28ae80",
  "#5ec962",
  "#addc30",
  "#fde725",
];

/** Faces' colours repeat after so many. */
export const FACE_COLOURS = 60;

/** Hues step by the golden angle, so that faces with near numbers differ most. */
export function faceColour(face: number): string {
  const n = face % FACE_COLOURS;
  return `hsl(${Math.round(210 + 137.5 * n) % 360}, 52%, ${[68, 77, 62][n % 3]}%)`;
}

/** A value with the digits that tell apart a thousand steps of a range. */
export function inRange(value: number, [least, greatest]: readonly [number, number]): string {
  const step = 10 ** Math.floor(Math.log10((greatest - least) / 1000));
  const rounded = Number((Math.round(value / step) * step).toPrecision(12));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}
