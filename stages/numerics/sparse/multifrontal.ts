import { eliminate, wholeTiles, type Front } from "./dense-front.js";
import type { Supernode } from "./dissection.js";
import { transposed, type SparseMatrix } from "./matrix.js";

/** The columns of L and rows of U that one supernode eliminates. */
export interface Panel {
  /** The supernode's pivots, then the later unknowns to which they are coupled. */
  readonly unknowns: Int32Array;
  readonly pivots: number;
  /** L with a row for each unknown and a column for each pivot; the diagonal holds D of A = L·D·U. */
  readonly lower: Float64Array;
  /** Uᵀ likewise. */
  readonly upper: Float64Array;
}

/** A Schur complement on its way to the parent, as packed triangles: one if symmetric, else two. */
interface Remainder {
  readonly unknowns: Int32Array;
  readonly triangles: readonly Float64Array[];
}

/** Each supernode's pivots and the later unknowns in its front, all in the order of elimination. */
function frontUnknowns(
  { size, rowStart, columns }: SparseMatrix,
  supernodes: readonly Supernode[],
): Int32Array[] {
  const [order, rank] = [new Int32Array(size), new Int32Array(size)];
  let eliminated = 0;
  for (const { pivots } of supernodes)
    for (const pivot of pivots) order[(rank[pivot] = eliminated++)] = pivot;
  const lastSeen = new Int32Array(size).fill(-1);
  const found = new Int32Array(size);
  const waiting: Int32Array[] = [];
  return supernodes.map(({ pivots, children }, index) => {
    const first = rank[pivots[0]];
    let count = 0;
    const include = (unknowns: Int32Array, from: number, to: number): void => {
      for (let at = from; at < to; at++) {
        const unknown = unknowns[at];
        if (lastSeen[unknown] === index || rank[unknown] < first) continue;
        lastSeen[unknown] = index;
        found[count++] = rank[unknown];
      }
    };
    include(pivots, 0, pivots.length);
    for (const pivot of pivots) include(columns, rowStart[pivot], rowStart[pivot + 1]);
    for (const child of waiting.splice(waiting.length - children)) include(child, 0, child.length);
    const unknowns = found.slice(0, count).sort();
    for (let i = 0; i < count; i++) unknowns[i] = order[unknowns[i]];
    waiting.push(unknowns);
    return unknowns;
  });
}

/** Writes the pivots' rows down the triangle's columns. Eliminated unknowns have the slot −1. */
function scatterRows(
  matrix: SparseMatrix,
  pivots: Int32Array,
  slots: Int32Array,
  triangle: Float64Array,
  stride: number,
): void {
  const { rowStart, columns, values } = matrix;
  for (let p = 0; p < pivots.length; p++)
    for (let at = rowStart[pivots[p]], end = rowStart[pivots[p] + 1]; at < end; at++)
      if (slots[columns[at]] >= p) triangle[slots[columns[at]] * stride + p] = values[at];
}

function addPacked(packed: Float64Array, slots: Int32Array, triangle: Float64Array, stride: number): void {
  for (let i = 0, at = 0; i < slots.length; i++)
    for (let j = 0, row = slots[i] * stride; j <= i; j++) triangle[row + slots[j]] += packed[at++];
}

function packTrailing({ size, stride }: Front, triangle: Float64Array, first: number): Float64Array {
  const packed = new Float64Array(((size - first) * (size - first + 1)) / 2);
  for (let i = first, at = 0; i < size; i++)
    for (let j = first; j <= i; j++) packed[at++] = triangle[i * stride + j];
  return packed;
}

function leadingColumns({ size, stride }: Front, triangle: Float64Array, count: number): Float64Array {
  const columns = new Float64Array(size * count);
  for (let i = 0; i < size; i++)
    for (let p = 0; p < count && p <= i; p++) columns[i * count + p] = triangle[i * stride + p];
  return columns;
}

/** The largest entry of each row, or 1 where there is none. */
function rowScales({ rowStart, values }: SparseMatrix, rows: Int32Array): Float64Array {
  const scales = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    for (let at = rowStart[rows[i]], end = rowStart[rows[i] + 1]; at < end; at++)
      scales[i] = Math.max(scales[i], Math.abs(values[at]));
    scales[i] ||= 1;
  }
  return scales;
}

function panelOf(front: Front, unknowns: Int32Array, pivots: number): Panel {
  const lower = leadingColumns(front, front.lower, pivots);
  if (front.symmetric) return { unknowns, pivots, lower, upper: lower };
  const upper = leadingColumns(front, front.upper, pivots);
  for (let i = 0; i < front.size; i++)
    for (let p = 0; p < pivots; p++) upper[i * pivots + p] /= lower[p * pivots + p];
  return { unknowns, pivots, lower, upper };
}

/** The multifrontal method: each supernode gathers its rows and its children's remainders in a dense front. */
export function factorPanels(
  matrix: SparseMatrix,
  supernodes: readonly Supernode[],
  symmetric: boolean,
): Panel[] {
  const fronts = frontUnknowns(matrix, supernodes);
  const widest = wholeTiles(fronts.reduce((most, { length }) => Math.max(most, length), 0));
  const [lower, upper] = [new Float64Array(widest ** 2), new Float64Array(widest ** 2)];
  const triangles = symmetric ? [lower] : [lower, upper];
  const sources = symmetric ? [matrix] : [transposed(matrix), matrix];
  const slots = new Int32Array(matrix.size);
  const waiting: Remainder[] = [];
  return supernodes.map(({ pivots, children }, index) => {
    const unknowns = fronts[index];
    const stride = wholeTiles(unknowns.length);
    const front = { size: unknowns.length, stride, lower, upper, symmetric };
    for (let i = 0; i < unknowns.length; i++) slots[unknowns[i]] = i;
    triangles.forEach((triangle, t) =>
      scatterRows(sources[t], pivots, slots, triangle.fill(0, 0, stride ** 2), stride),
    );
    for (const child of waiting.splice(waiting.length - children)) {
      const childSlots = child.unknowns.map((unknown) => slots[unknown]);
      triangles.forEach((triangle, t) => addPacked(child.triangles[t], childSlots, triangle, stride));
    }
    eliminate(front, rowScales(matrix, pivots));
    for (const pivot of pivots) slots[pivot] = -1;
    waiting.push({
      unknowns: unknowns.subarray(pivots.length),
      triangles: triangles.map((triangle) => packTrailing(front, triangle, pivots.length)),
    });
    return panelOf(front, unknowns, pivots.length);
  });
}
