import { coordinate } from "../fields/index.js";
import {
  cellAt,
  nodeSlot,
  onSide,
  type Layout,
  type LoadedMesh,
  type TensorRule,
} from "../hybrid-mesh/index.js";
import { lobattoPoints, range, remembered, triple, type Machine } from "../numerics/index.js";
import { loadBatches } from "./batches.js";
import { sample } from "./pass.js";
import type { CellBox } from "./regions.js";
import { sceneOn } from "./scene.js";

export type NodeVisitor = (slot: number, x: number, y: number, z: number) => void;

/** Visits the nodes of a layout that cuts the mesh's cells at Gauss–Lobatto points, once for each cell that has them. */
export function visitNodes(
  machine: Machine,
  loaded: LoadedMesh,
  { grids }: Layout,
  boxes: readonly CellBox[],
  visit: NodeVisitor,
): void {
  const own = loaded.mesh.grids;
  const cuts = grids.map(({ cells }, grid) => triple((axis) => cells[axis] / own[grid].cells[axis]));
  const rules = new Map<string, TensorRule[]>();
  const rulesOf = ({ grid, side }: CellBox): TensorRule[] =>
    remembered(rules, [cuts[grid], side].join(), () => {
      const lines = triple((axis) => lobattoPoints(cuts[grid][axis]));
      const rule = triple((axis) => ({ points: lines[axis], weights: lines[axis] }));
      return [side === undefined ? rule : onSide(rule, side)];
    });
  const batches = loadBatches(machine, sceneOn(machine, loaded), { boxes, rulesOf });
  sample(machine, batches, { fields: range(3).map(coordinate) }, (grid, cell, side, values, at, points) => {
    const [{ index }, cut, into] = [cellAt(loaded.mesh, grid, cell), cuts[grid], grids[grid]];
    const low = (axis: number): number => cut[axis] * (index[axis] + +(side === 2 * axis + 1));
    const high = (axis: number): number => cut[axis] * (index[axis] + +(side !== 2 * axis));
    for (let k = low(2); k <= high(2); k++)
      for (let j = low(1); j <= high(1); j++)
        for (
          let slot = nodeSlot(into, low(0), j, k), last = slot + high(0) - low(0);
          slot <= last;
          slot++, at += 2
        )
          visit(slot, values[at], values[at + 2 * points], values[at + 4 * points]);
  });
}
