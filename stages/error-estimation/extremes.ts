// The least and greatest value above degree 1, where they lie between the nodes.

import { cellAt, type Cell } from "../hybrid-mesh/index.js";
import { lobattoPoints, range, triple, type Point, type Triple } from "../numerics/index.js";
import { givenField, loadBatches, sample, sampling, type Region } from "../operator/index.js";
import type { LoadedSolution } from "./loaded-solution.js";

/** The greatest of sign × u in a cell so far, and where in the cell it is. */
interface Peak {
  readonly cell: Cell;
  readonly value: number;
  readonly point: Point;
}

/** Between a cell's nodes, u exceeds their greatest value by less than this share of their range. */
const OVERSHOOT = 0.25;
const [MOST_CANDIDATES, MOST_FOLLOWED] = [1000, 6];
/** Each round looks at a lattice of so many steps round the best point so far, and then shrinks it fourfold. */
const [ROUNDS, STEPS] = [7, 8];

const sampleValue = (loaded: LoadedSolution, region: Region, visit: Parameters<typeof sample>[3]): void =>
  loaded.machine.scoped(() =>
    sample(
      loaded.machine,
      loadBatches(loaded.machine, loaded, region),
      { given: { address: loaded.field, components: 1 }, fields: [givenField()[0].value] },
      visit,
    ),
  );

const evenly = (from: number, to: number): number[] =>
  range(STEPS + 1).map((n) => from + ((to - from) * n) / STEPS);

/** For −u and for u, the cells whose nodes come near enough to the greatest value, the nearest first. */
function candidates(loaded: LoadedSolution): Cell[][] {
  const nodes = triple(() => lobattoPoints(loaded.degree));
  const bests = [-Infinity, -Infinity];
  const found: { bound: number; grid: number; cell: number }[][] = [[], []];
  sampleValue(loaded, sampling(loaded.boxes.all(), nodes), (grid, cell, _side, values, at, points) => {
    let [least, greatest] = [Infinity, -Infinity];
    for (const stop = at + 2 * points; at < stop; at += 2) {
      if (values[at] < least) least = values[at];
      if (values[at] > greatest) greatest = values[at];
    }
    for (let n = 0; n < 2; n++) {
      const value = n === 0 ? -least : greatest;
      const bound = value + OVERSHOOT * (greatest - least);
      if (bound > bests[n]) found[n].push({ bound, grid, cell });
      bests[n] = Math.max(bests[n], value);
    }
  });
  return found.map((cells, n) =>
    cells
      .filter(({ bound }) => bound >= bests[n])
      .sort((a, b) => b.bound - a.bound)
      .slice(0, MOST_CANDIDATES)
      .map(({ grid, cell }) => cellAt(loaded.mesh, grid, cell)),
  );
}

/** The best point of a lattice in each of the cells, the best cells first. */
function peaksOn(
  loaded: LoadedSolution,
  sign: number,
  cells: readonly Cell[],
  lattice: Triple<number[]>,
): Peak[] {
  const peaks: Peak[] = [];
  const boxes = cells.map((cell) => loaded.boxes.single(cell));
  sampleValue(loaded, sampling(boxes, lattice), (grid, cell, _side, values, at, points) => {
    let best = 0;
    for (let q = 1; q < points; q++) if (sign * values[at + 2 * q] > sign * values[at + 2 * best]) best = q;
    const point = triple((axis) => lattice[axis][Math.floor(best / (STEPS + 1) ** axis) % (STEPS + 1)]);
    peaks.push({ cell: cellAt(loaded.mesh, grid, cell), value: sign * values[at + 2 * best], point });
  });
  return peaks.sort((a, b) => b.value - a.value);
}

function climb(loaded: LoadedSolution, sign: number, start: Peak): number {
  let peak = start;
  for (let round = 0, reach = 1 / STEPS; round < ROUNDS; round++, reach *= 2 / STEPS) {
    const { cell, point } = peak;
    const around = triple((axis) =>
      evenly(Math.max(0, point[axis] - reach), Math.min(1, point[axis] + reach)),
    );
    const [next] = peaksOn(loaded, sign, [cell], around);
    if (next.value > peak.value) peak = next;
  }
  return peak.value;
}

/** The least and the greatest value of the solution on this mesh, or part of one. */
export function extremesOf(loaded: LoadedSolution): readonly [number, number] {
  const whole = triple(() => evenly(0, 1));
  const [least, greatest] = candidates(loaded).map((cells, n) => {
    const sign = 2 * n - 1;
    const peaks = peaksOn(loaded, sign, cells, whole).slice(0, MOST_FOLLOWED);
    return sign * Math.max(...peaks.map((peak) => climb(loaded, sign, peak)));
  });
  return [least, greatest];
}
