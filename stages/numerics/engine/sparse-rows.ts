import type { Machine } from "./machine.js";

/** A compressed sparse row matrix in a machine's memory; a pattern alone has no values. */
export interface SparseRows {
  readonly rows: number;
  readonly width: number;
  readonly entries: number;
  readonly start: number;
  readonly columns: number;
  readonly values: number;
}

export const NO_VALUES = 0;
const ROWS_PER_TASK = 256;

/** Allocates a matrix whose rows' lengths stand at start + 4, and turns those into offsets. */
export function allocateRows(
  machine: Machine,
  rows: number,
  width: number,
  start: number,
  valued: boolean,
): SparseRows {
  const offsets = machine.i32(start, rows + 1);
  let entries = (offsets[0] = 0);
  for (let row = 1; row <= rows; row++) offsets[row] = entries += offsets[row];
  const columns = machine.allocate(4 * entries);
  return { rows, width, entries, start, columns, values: valued ? machine.allocate(8 * entries) : NO_VALUES };
}

/** The operands of a kernel that takes a matrix. */
export const rowOperands = ({ start, columns, values }: SparseRows): number[] => [start, columns, values];

export function transposeRows(machine: Machine, matrix: SparseRows): SparseRows {
  const start = machine.zeros(4 * (matrix.width + 1));
  machine.run("countColumns", 1, [matrix.columns, matrix.entries, start]);
  const transposed = allocateRows(machine, matrix.width, matrix.rows, start, matrix.values !== NO_VALUES);
  const operands = [matrix.rows, matrix.width, ...rowOperands(matrix), ...rowOperands(transposed)];
  machine.run("transpose", 1, operands, { scratch: 4 * matrix.width });
  return transposed;
}

/** A·B by Gustavson's method: one pass counts each row's columns, a second fills them. */
export function multiplyRows(machine: Machine, a: SparseRows, b: SparseRows): SparseRows {
  const tasks = Math.ceil(a.rows / ROWS_PER_TASK);
  const operands = [ROWS_PER_TASK, a.rows, b.width, ...rowOperands(a), ...rowOperands(b)];
  const options = { scratch: 8 * b.width };
  const start = machine.allocate(4 * (a.rows + 1));
  machine.run("countProduct", tasks, [...operands, start], options);
  const result = allocateRows(machine, a.rows, b.width, start, a.values !== NO_VALUES);
  machine.run("fillProduct", tasks, [...operands, ...rowOperands(result)], options);
  return result;
}
