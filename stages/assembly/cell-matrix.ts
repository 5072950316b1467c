import type { Layout } from "../hybrid-mesh/index.js";
import { NO_ADDRESS, raise, type Graph, type Machine, type SparseMatrix } from "../numerics/index.js";
import { matrixFree, visitCellMatrices, type MatrixFree, type Scene } from "../operator/index.js";
import { makeGroups, type Groups } from "./groups.js";
import { termsOf } from "./integrals.js";
import type { SampledProblem } from "./problem.js";

/** The matrix above degree 1, in a machine's memory. It is never formed: each product integrates cell by cell. */
export interface CellMatrix extends MatrixFree {
  readonly layout: Layout;
  readonly groups: Groups;
  readonly scene: Scene;
}

export const buildCellMatrix = (
  machine: Machine,
  scene: Scene,
  problem: SampledProblem["problem"],
): CellMatrix => ({
  ...matrixFree(machine, scene, termsOf(problem), problem.state && { address: problem.state, components: 1 }),
  layout: problem.basis,
  groups: makeGroups(machine, problem.basis.unknowns, problem.prescribed.fixed, {
    address: NO_ADDRESS,
    count: 0,
  }),
  scene,
});

/** Twelve bytes each: 4.5 GiB. */
const MOST_ENTRIES = 4e8;

const refuseEntries = (): never =>
  raise({
    _tag: "TooLarge",
    place: "mesh.divisions",
    bytes: 12 * MOST_ENTRIES,
    limit: 12 * MOST_ENTRIES,
    message: `written out, the matrix of this degree has over ${MOST_ENTRIES / 1e6} million entries in one process: use fewer divisions or a lower degree`,
  });

/** Each row has the rows of all the cells that it is in. */
function patternOf(cells: readonly Int32Array[], size: number): Graph {
  const cellStart = new Int32Array(size + 2);
  for (const rows of cells) for (const row of rows) cellStart[row + 2]++;
  for (let row = 2; row < cellStart.length; row++) cellStart[row] += cellStart[row - 1];
  const cellsOf = new Int32Array(cellStart[size + 1]);
  cells.forEach((rows, cell) => rows.forEach((row) => (cellsOf[cellStart[row + 1]++] = cell)));

  const rowStart = new Int32Array(size + 1);
  const walk = (columns?: Int32Array): number => {
    const lastSeenIn = new Int32Array(size).fill(-1);
    let count = 0;
    for (let row = 0; row < size; rowStart[++row] = count) {
      for (let n = cellStart[row]; n < cellStart[row + 1]; n++)
        for (const column of cells[cellsOf[n]]) {
          if (lastSeenIn[column] === row) continue;
          lastSeenIn[column] = row;
          if (columns) columns[count] = column;
          count++;
        }
      if (count > MOST_ENTRIES) refuseEntries();
    }
    return count;
  };
  const columns = new Int32Array(walk());
  walk(columns);
  return { size, rowStart, columns, cliques: { members: cells, start: cellStart, of: cellsOf } };
}

/** Forms the matrix between the slots with a row (≥ 0 in `rowOf`). Entries whose column has none go to `onLeftOut`. */
export function formCellMatrix(
  machine: Machine,
  matrix: MatrixFree,
  rowOf: ArrayLike<number>,
  size: number,
  onLeftOut?: (row: number, slot: number, value: number) => void,
): SparseMatrix {
  const rowsOf = (functions: number, slots: Readonly<Int32Array>): Int32Array => {
    const rows = new Int32Array(functions);
    for (let f = 0; f < functions; f++) rows[f] = rowOf[slots[2 * f]];
    return rows;
  };
  const cells: Int32Array[] = [];
  visitCellMatrices(
    machine,
    matrix,
    (functions, slots) => cells.push(rowsOf(functions, slots).filter((row) => row >= 0)),
    { slotsOnly: true },
  );
  const pattern = patternOf(cells, size);
  const { rowStart, columns } = pattern;
  const [values, placeOf] = [new Float64Array(columns.length), new Int32Array(size)];
  visitCellMatrices(machine, matrix, (functions, slots, negated) => {
    const rows = rowsOf(functions, slots);
    for (let f = 0; f < functions; f++) {
      const row = rows[f];
      if (row < 0) continue;
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) placeOf[columns[at]] = at;
      for (let g = 0; g < functions; g++) {
        const value = -negated[2 * (g * functions + f)];
        if (rows[g] >= 0) values[placeOf[rows[g]]] += value;
        else onLeftOut?.(row, slots[2 * g], value);
      }
    }
  });
  return { ...pattern, values };
}
