import type { CellClass, LoadedMesh, TensorRule } from "../hybrid-mesh/index.js";
import { KERNEL_CONSTANTS, remembered, triple, type Address, type Machine } from "../numerics/index.js";
import { elementLoader, type LoadedSpace } from "./elements.js";
import type { CellBox, Region } from "./regions.js";
import { schedule, type Piece } from "./schedule.js";
import { loadPairs } from "./tables.js";

/** What passes work on: the geometry, the space of the given field, and that of the test functions. */
export interface Scene extends LoadedMesh {
  readonly given: LoadedSpace;
  readonly tested: LoadedSpace;
}

/** A cell by its number in its grid, with axis 0 fastest. */
export type CellVisitor = (grid: number, cell: number, lane: number, batch: number, side: number) => void;

/** A region in a machine's memory: its cells in pairs, and those in tasks. */
export interface Batches {
  readonly scene: Scene;
  readonly address: Address;
  /** The first batch of each task, and one more. */
  readonly starts: readonly number[];
  readonly startsAt: Address;
  /** The first task of each colour, and one more. */
  readonly colours: readonly number[];
  readonly pointsBefore: (batch: number) => number;
  readonly longest: number;
  readonly mostFunctions: number;
  /** The test functions of a batch's cells. */
  readonly functionsIn: (batch: number) => number;
  readonly visit: (from: number, to: number, visitor: CellVisitor) => void;
}

interface Kind {
  readonly address: Address;
  readonly points: number;
  readonly side: number;
  readonly functions: number;
  readonly longest: number;
}

function kindLoader(machine: Machine, scene: Scene): (box: CellBox, rule: TensorRule) => Kind {
  const loadElement = elementLoader(machine);
  const geometry = { layout: scene.mesh, grids: scene.gridAt(0) };
  return ({ cellClass, side = KERNEL_CONSTANTS.NO_SIDE }, rule) => {
    const lattice = triple((axis) => rule[axis].points);
    const [map, given] = [geometry, scene.given].map((space) => loadElement(space, cellClass, lattice));
    const tested = scene.tested === scene.given ? given : loadElement(scene.tested, cellClass, lattice);
    const weights: number[] = [];
    for (const c of rule[2].weights)
      for (const b of rule[1].weights) for (const a of rule[0].weights) weights.push(a * b * c);
    const address = machine.record("Kind", {
      map: map.address,
      given: given.address,
      tested: tested.address,
      points: weights.length,
      weights: loadPairs(machine, weights),
      side,
      collapsed: +cellClass.collapsed,
    });
    const longest = Math.max(map.longest, given.longest, tested.longest);
    return { address, points: weights.length, side, functions: tested.functions, longest };
  };
}

/** The record that the kernels read, with its kind's description. */
interface Batch {
  readonly kind: Address;
  readonly of: Kind;
  readonly firstPoint: number;
  readonly grid0: number;
  readonly cell0: number;
  grid1: number;
  cell1: number;
}

const pointsUpTo = (batches: readonly Batch[], batch: number): number =>
  batch > 0 ? batches[batch - 1].firstPoint + batches[batch - 1].of.points : 0;

/** Appends a task's cells, two of a kind at a time. */
function pairUp({ mesh }: Scene, task: readonly Piece[], kinds: readonly Kind[], batches: Batch[]): void {
  let alone: Batch | undefined;
  for (const { kind, grid, low, high } of task) {
    const [[n0, n1], of] = [mesh.grids[grid].cells, kinds[kind]];
    for (let k = low[2]; k < high[2]; k++)
      for (let j = low[1]; j < high[1]; j++)
        for (let cell = low[0] + n0 * (j + n1 * k), stop = cell + high[0] - low[0]; cell < stop; cell++)
          if (alone?.of === of) {
            alone.grid1 = grid;
            alone.cell1 = cell;
            alone = undefined;
          } else {
            const firstPoint = pointsUpTo(batches, batches.length);
            alone = { kind: of.address, of, firstPoint, grid0: grid, cell0: cell, grid1: grid, cell1: cell };
            batches.push(alone);
          }
  }
}

export function loadBatches(machine: Machine, scene: Scene, { boxes, rulesOf }: Region): Batches {
  const loadKind = kindLoader(machine, scene);
  const kinds: Kind[] = [];
  const numbers = new Map<CellClass, Map<TensorRule, number>>();
  const pieces = boxes.flatMap((box) =>
    rulesOf(box).map((rule): Piece => {
      const ofClass = remembered(numbers, box.cellClass, () => new Map<TensorRule, number>());
      const kind = remembered(ofClass, rule, () => kinds.push(loadKind(box, rule)) - 1);
      return { grid: box.grid, low: box.low, high: box.high, kind, points: kinds[kind].points };
    }),
  );

  const batches: Batch[] = [];
  const [starts, colours] = [[0], [0]];
  for (const tasks of schedule(scene.tested.layout, pieces)) {
    for (const task of tasks) {
      pairUp(scene, task, kinds, batches);
      starts.push(batches.length);
    }
    colours.push(starts.length - 1);
  }
  const most = (key: "longest" | "functions"): number =>
    kinds.reduce((all, each) => Math.max(all, each[key]), 0);
  return {
    scene,
    address: machine.records("Batch", batches),
    starts,
    startsAt: machine.table(starts),
    colours,
    pointsBefore: (batch) => pointsUpTo(batches, batch),
    longest: most("longest"),
    mostFunctions: most("functions"),
    functionsIn: (batch) => batches[batch].of.functions,
    visit: (from, to, visitor) => {
      for (let batch = from; batch < to; batch++) {
        const { grid0, cell0, grid1, cell1, of } = batches[batch];
        visitor(grid0, cell0, 0, batch, of.side);
        if (grid0 !== grid1 || cell0 !== cell1) visitor(grid1, cell1, 1, batch, of.side);
      }
    },
  };
}
