import { nodeSlot, type HybridMesh } from "../../../stages/hybrid-mesh/index.js";
import type { Solution } from "../../../stages/solve/index.js";
import { solutionFields } from "../results.js";
import { lagrangeNodes } from "./lagrange-nodes.js";
import { curvedLayer, orderFor, type Layer } from "./layer.js";
import { numberNodes, type Nodes } from "./nodes.js";

/** A solution as VTK's points and cells. The cells are in the mesh's order. */
export interface Piece {
  readonly mesh: HybridMesh;
  readonly nodes: Nodes;
  readonly layer: Layer;
  readonly pointCount: number;
  /** A point's x, y, z or u, for components 0 to 3. */
  readonly at: (point: number, component: number) => number;
}

/** Points or cells at a time. */
export const BATCH = 4096;

export function pieceOf(solution: Solution, order: number = orderFor(solution.problem.basis.mesh)): Piece {
  const { basis } = solution.problem;
  const fields = solutionFields(solution);
  const nodes = numberNodes(basis);
  const layer = curvedLayer(basis.mesh, nodes, fields, order);
  const [{ slots }, { samples }] = [nodes, layer];
  return {
    mesh: basis.mesh,
    nodes,
    layer,
    pointCount: slots.length + samples.length / 4,
    at: (point, component) =>
      point < slots.length
        ? fields[component][slots[point]]
        : samples[4 * (point - slots.length) + component],
  };
}

/** The first and the count of each batch. */
export function* batches(total: number): Generator<readonly [number, number]> {
  for (let first = 0; first < total; first += BATCH) yield [first, Math.min(BATCH, total - first)];
}

export interface CellBatch {
  readonly kinds: Readonly<Uint8Array>;
  /** The points of one cell after another. The next batch overwrites them. */
  readonly connectivity: Readonly<Int32Array>;
}

/** Returns the function that appends the next cell's points to a list, and gives the list's new length. */
function cellWalker({ mesh, nodes, layer }: Piece): (list: Int32Array, length: number) => number {
  const size = (layer.order + 1) ** 3;
  const corners = mesh.grids.map((grid) =>
    lagrangeNodes(1).map(([i, j, k]) => nodeSlot(grid, i, j, k) - grid.offset),
  );
  let [cell, read, g, i, j, k] = [0, 0, 0, 0, 0, 0];
  return (list, length) => {
    const grid = mesh.grids[g];
    if (layer.kinds[cell++] === 1) for (let n = 0; n < size; n++) list[length++] = layer.connectivity[read++];
    else {
      const first = nodeSlot(grid, i, j, k);
      for (let n = 0; n < 8; n++) list[length++] = nodes.points[first + corners[g][n]];
    }
    i = (i + 1) % grid.cells[0];
    if (i === 0) j = (j + 1) % grid.cells[1];
    if (i === 0 && j === 0) k = (k + 1) % grid.cells[2];
    if (i === 0 && j === 0 && k === 0) g++;
    return length;
  };
}

export function* cellBatches(piece: Piece): Generator<CellBatch> {
  const { kinds, order } = piece.layer;
  const appendCell = cellWalker(piece);
  const list = new Int32Array(BATCH * (order + 1) ** 3);
  for (const [first, count] of batches(kinds.length)) {
    let length = 0;
    for (let n = 0; n < count; n++) length = appendCell(list, length);
    yield { kinds: kinds.subarray(first, first + count), connectivity: list.subarray(0, length) };
  }
}
