import type { Graph } from "./matrix.js";

/** A cut labels each vertex 0 or 1, or `SEPARATOR`. No edge joins a 0 to a 1. */
export type Cut = Uint8Array;
export const SEPARATOR = 2;

/** The vertices that a breadth-first search reaches, in its order, and their distances counted from 1. */
function search({ size, rowStart, columns }: Graph, root: number): { order: Int32Array; level: Int32Array } {
  const order = new Int32Array(size);
  const level = new Int32Array(size);
  order[0] = root;
  level[root] = 1;
  let reached = 1;
  for (let next = 0; next < reached; next++) {
    const vertex = order[next];
    for (let at = rowStart[vertex], end = rowStart[vertex + 1]; at < end; at++) {
      const neighbour = columns[at];
      if (level[neighbour] !== 0) continue;
      level[neighbour] = level[vertex] + 1;
      order[reached++] = neighbour;
    }
  }
  return { order: order.subarray(0, reached), level };
}

/** Cuts at the median distance from the vertex farthest from `start`. What is not connected to it gets label 1. */
export function levelSetCut(graph: Graph, start: number): Cut {
  const { order, level } = search(graph, search(graph, start).order.at(-1)!);
  const middle = level[order[graph.size >> 1]] ?? Infinity;
  const cut = new Uint8Array(graph.size).fill(1);
  for (let i = 0; i < order.length && level[order[i]] <= middle; i++)
    cut[order[i]] = level[order[i]] < middle ? 0 : SEPARATOR;
  return cut;
}
