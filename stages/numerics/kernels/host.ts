/** Evaluates the job's coefficients: rows x, y, z, nx, ny, nz in, a row for each field out. */
export declare function evaluate(input: usize, output: usize, count: i32, stride: usize): void;

export const INPUT_ROWS: usize = 6;
