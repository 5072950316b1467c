// What a page tells its viewer. The code of both sides imports this file.

/** A solid as a lattice of points in each block. */
export interface Scene {
  readonly faces: readonly string[];
  readonly blocks: number;
  /** The mesh's cells from one point of a lattice to the next, on average. */
  readonly cellsPerStep: number;
  /** Of the solution, if there is one. */
  readonly degree?: number;
  /** The range of x, y, z and, if there is a solution, u. */
  readonly ranges: readonly (readonly [number, number])[];
  /**
   * 16-bit words, deflated, in base64: a record for each block, then each quantity at all points. A quantity is
   * rounded to one of `LEVELS` steps of its range, and stored as the change in its slope, which is mostly tiny.
   */
  readonly words: string;
}

/** Every cell is sampled at the ends of so many even steps, of which a lattice may leave some out. */
export const stepsInCell = (cellsPerStep: number): number => Math.ceil(1 / cellsPerStep - 1e-9);

/** The steps in cells that lie before plane n of a lattice. */
export const stepsBefore = (n: number, cellsPerStep: number): number =>
  Math.round(n * cellsPerStep * stepsInCell(cellsPerStep));

/** A record: the points along three axes, 1 + the face of six sides or else 0, and a bit for each edge between faces. */
export const BLOCK_WORDS = 10;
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
