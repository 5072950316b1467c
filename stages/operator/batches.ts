import type { CellClass, LoadedMesh, TensorRule } from "../hybrid-mesh/index.js";
import { KERNEL_CONSTANTS, remembered, sum, triple, type Address, type Machine } from "../numerics/index.js";
import { elementLoader, type LoadedSpace } from "./elements.js";
import type { CellBox, Domain } from "./domains.js";
import { cellsIn, schedule, type Piece } from "./schedule.js";
import { loadPairs } from "./tables.js";

/** What passes work on: the geometry, the space of the given field, and that of the test functions. */
export interface Scene extends LoadedMesh {
  readonly given: LoadedSpace;
  readonly tested: LoadedSpace;
  /** The time and the rate, as two doubles, for expressions that read them. */
  readonly clock?: Address;
}

/** A cell by its number in its grid, with axis 0 fastest. */
export type CellVisitor = (grid: number, cell: number, lane: number, batch: number, side: number) => void;

/** A domain in a machine's memory: its cells in pairs, and those in tasks. */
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

/** By batch: its kind, the points before it, and the grid and cell of its two lanes. A lone cell is in both. */
interface Pairs {
  count: number;
  readonly kindOf: Int32Array;
  readonly firstPoints: Int32Array;
  readonly grids: Int32Array;
  readonly cells: Int32Array;
}

const roomForPairs = (most: number): Pairs => ({
  count: 0,
  kindOf: new Int32Array(most),
  firstPoints: new Int32Array(most + 1),
  grids: new Int32Array(2 * most),
  cells: new Int32Array(2 * most),
});

/** Appends a task's cells, two of a kind at a time. */
function pairUp({ mesh }: Scene, task: readonly Piece[], pairs: Pairs): void {
  const { kindOf, firstPoints, grids, cells } = pairs;
  let isAlone = false;
  for (const { kind, points, grid, low, high } of task) {
    const [n0, n1] = mesh.grids[grid].cells;
    for (let k = low[2]; k < high[2]; k++)
      for (let j = low[1]; j < high[1]; j++)
        for (let cell = low[0] + n0 * (j + n1 * k), stop = cell + high[0] - low[0]; cell < stop; cell++) {
          isAlone = !isAlone || kindOf[pairs.count - 1] !== kind;
          if (isAlone) {
            const batch = pairs.count++;
            kindOf[batch] = kind;
            firstPoints[batch + 1] = firstPoints[batch] + points;
            grids[2 * batch] = grid;
            cells[2 * batch] = cell;
          }
          grids[2 * pairs.count - 1] = grid;
          cells[2 * pairs.count - 1] = cell;
        }
  }
}

export function loadBatches(machine: Machine, scene: Scene, { boxes, rulesOf }: Domain): Batches {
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

  const pairs = roomForPairs(sum(pieces.map(cellsIn)));
  const { kindOf, firstPoints, grids, cells } = pairs;
  const [starts, colours] = [[0], [0]];
  for (const tasks of schedule(scene.tested.layout, pieces)) {
    for (const task of tasks) {
      pairUp(scene, task, pairs);
      starts.push(pairs.count);
    }
    colours.push(starts.length - 1);
  }
  const most = (key: "longest" | "functions"): number =>
    kinds.reduce((all, each) => Math.max(all, each[key]), 0);
  return {
    scene,
    address: machine.recordsFrom("Batch", pairs.count, (batch) => ({
      kind: kinds[kindOf[batch]].address,
      firstPoint: firstPoints[batch],
      grid0: grids[2 * batch],
      cell0: cells[2 * batch],
      grid1: grids[2 * batch + 1],
      cell1: cells[2 * batch + 1],
    })),
    starts,
    startsAt: machine.table(starts),
    colours,
    pointsBefore: (batch) => firstPoints[batch],
    longest: most("longest"),
    mostFunctions: most("functions"),
    functionsIn: (batch) => kinds[kindOf[batch]].functions,
    visit: (from, to, visitor) => {
      for (let batch = from; batch < to; batch++) {
        const { side } = kinds[kindOf[batch]];
        const at = 2 * batch;
        visitor(grids[at], cells[at], 0, batch, side);
        if (grids[at] !== grids[at + 1] || cells[at] !== cells[at + 1])
          visitor(grids[at + 1], cells[at + 1], 1, batch, side);
      }
    },
  };
}
