/** Evaluates the job's coefficients: the input rows in, a row for each field out. */
export declare function evaluate(input: usize, output: usize, count: i32, stride: usize): void;

// The input rows after x, y, z, nx, ny and nz.
/** The number of the cell's region. */
export const REGION_ROW = 6;
/** The value of u at which coefficients that depend on it are taken. */
export const STATE_ROW = 7;
export const TIME_ROW = 8;
/** In a time step, the factor on the change of u that stands for ∂/∂t. */
export const RATE_ROW = 9;
export const INPUT_ROWS: usize = 10;

/** Gives so many pairs of one input row the same value. */
export function fillRow(input: usize, row: i32, stride: usize, pairs: i32, value: v128): void {
  for (let to = input + row * stride, stop = to + (pairs << 4); to < stop; to += 16) v128.store(to, value);
}
