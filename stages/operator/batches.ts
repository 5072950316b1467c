import type { CellClass, LoadedMesh, TensorRule } from "../hybrid-mesh/index.js";
import {
  KERNEL_CONSTANTS,
  remembered,
  triple,
  type Address,
  type Machine,
} from "../numerics/index.js";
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
  /** The points before each batch, and one more. */
  readonly firstPoints: Readonly<Int32Array>;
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
    const weights = rule[2].weights.flatMap((c) =>
      rule[1].weights.flatMap((b) => rule[0].weights.map((a) => a * b * c)),
    );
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

/** The columns of the batches' records. */
interface Pairs {
  readonly kinds: number[];
  readonly grids: readonly [number[], number[]];
  readonly cells: readonly [number[], number[]];
}

function pairUp({ mesh }: Scene, task: readonly Piece[], { kinds, grids, cells }: Pairs): void {
  let waiting: number | undefined;
  for (const { kind, grid, low, high } of task) {
    const [n0, n1] = mesh.grids[grid].cells;
    for (let k = low[2]; k < high[2]; k++)
      for (let j = low[1]; j < high[1]; j++)
        for (let i = low[0]; i < high[0]; i++) {
          const isFirst = waiting !== kind;
          const batch = isFirst ? kinds.push(kind) - 1 : kinds.length - 1;
          for (let lane = isFirst ? 0 : 1; lane < 2; lane++) {
            grids[lane][batch] = grid;
            cells[lane][batch] = i + n0 * (j + n1 * k);
          }
          waiting = isFirst ? kind : undefined;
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

  const pairs: Pairs = { kinds: [], grids: [[], []], cells: [[], []] };
  const [starts, colours] = [[0], [0]];
  for (const tasks of schedule(scene.tested.layout, pieces)) {
    for (const task of tasks) {
      pairUp(scene, task, pairs);
      starts.push(pairs.kinds.length);
    }
    colours.push(starts.length - 1);
  }
  const firstPoints = new Int32Array(pairs.kinds.length + 1);
  pairs.kinds.forEach((kind, batch) => (firstPoints[batch + 1] = firstPoints[batch] + kinds[kind].points));
  const [[grid0, grid1], [cell0, cell1]] = [pairs.grids, pairs.cells];
  const kind = pairs.kinds.map((number) => kinds[number].address);
  const most = (key: "longest" | "functions"): number => kinds.reduce((all, each) => Math.max(all, each[key]), 0);
  return {
    scene,
    address: machine.columns("Batch", kind.length, { kind, firstPoint: firstPoints, grid0, cell0, grid1, cell1 }),
    starts,
    startsAt: machine.table(starts),
    colours,
    firstPoints,
    longest: most("longest"),
    mostFunctions: most("functions"),
    functionsIn: (batch) => kinds[pairs.kinds[batch]].functions,
    visit: (from, to, visitor) => {
      for (let batch = from; batch < to; batch++) {
        const { side } = kinds[pairs.kinds[batch]];
        visitor(grid0[batch], cell0[batch], 0, batch, side);
        if (grid0[batch] !== grid1[batch] || cell0[batch] !== cell1[batch])
          visitor(grid1[batch], cell1[batch], 1, batch, side);
      }
    },
  };
}
