import { SEPARATOR, type Cut } from "./level-sets.js";
import type { Graph } from "./matrix.js";

/** Each vertex stands for `weights[v]` vertices of the finest graph. */
export interface WeightedGraph extends Graph {
  readonly weights: Int32Array;
}

/** How many moves in a row may fail to improve the cut. */
const PATIENCE = 200;
const MOST_SWEEPS = 8;

function weightsByLabel({ size, weights }: WeightedGraph, cut: Cut): number[] {
  const totals = [0, 0, 0];
  for (let vertex = 0; vertex < size; vertex++) totals[cut[vertex]] += weights[vertex];
  return totals;
}

/** |S| / (|A|·|B|), which favours small separators between even halves. */
const ratio = (totals: readonly number[]): number => totals[SEPARATOR] / (totals[0] * totals[1]);

export const cutCost = (graph: WeightedGraph, cut: Cut): number => ratio(weightsByLabel(graph, cut));

/**
 * Pushes the separator away from `side`, one vertex at a time, always where that draws in the least weight
 * from the other side, and keeps the best cut on the way (one-sided Fiduccia–Mattheyses).
 */
function sweep(graph: WeightedGraph, cut: Cut, side: number): boolean {
  const { size, rowStart, columns, weights } = graph;
  const other = 1 - side;
  const totals = weightsByLabel(graph, cut);
  const gains = new Int32Array(size);
  const candidates: number[] = [];
  const enter = (vertex: number): void => {
    candidates.push(vertex);
    gains[vertex] = weights[vertex];
    for (let at = rowStart[vertex]; at < rowStart[vertex + 1]; at++) {
      const neighbour = columns[at];
      if (cut[neighbour] === other) gains[vertex] -= weights[neighbour];
      else gains[neighbour] += weights[vertex];
    }
  };
  const history: (readonly [vertex: number, label: number])[] = [];
  const relabel = (vertex: number, label: number): void => {
    history.push([vertex, cut[vertex]]);
    totals[cut[vertex]] -= weights[vertex];
    totals[label] += weights[vertex];
    cut[vertex] = label;
  };
  for (let vertex = 0; vertex < size; vertex++) if (cut[vertex] === SEPARATOR) candidates.push(vertex);
  for (const vertex of candidates) {
    gains[vertex] = weights[vertex];
    for (let at = rowStart[vertex]; at < rowStart[vertex + 1]; at++)
      if (cut[columns[at]] === other) gains[vertex] -= weights[columns[at]];
  }
  let [best, kept] = [ratio(totals), 0];
  for (let failures = 0; failures < PATIENCE && candidates.length > 0; failures++) {
    let pick = 0;
    for (let i = 1; i < candidates.length; i++) if (gains[candidates[i]] >= gains[candidates[pick]]) pick = i;
    const vertex = candidates[pick];
    candidates[pick] = candidates[candidates.length - 1];
    candidates.pop();
    relabel(vertex, side);
    for (let at = rowStart[vertex]; at < rowStart[vertex + 1]; at++)
      if (cut[columns[at]] === other) {
        relabel(columns[at], SEPARATOR);
        enter(columns[at]);
      }
    if (ratio(totals) < best) [best, kept, failures] = [ratio(totals), history.length, 0];
  }
  for (const [vertex, label] of history.slice(kept).reverse()) cut[vertex] = label;
  return kept > 0;
}

/** A cut that costs no more than the given one. */
export function refineCut(graph: WeightedGraph, start: Cut): Cut {
  const cut = start.slice();
  for (let count = 0; count < MOST_SWEEPS; count++) if (!sweep(graph, cut, count % 2) && count > 0) break;
  return cut;
}
