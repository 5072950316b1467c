import type { Interval } from "../../fields/index.js";
import { blockMap, otherAxes, sidePoint, type Block, type Nurbs } from "../../geometry/index.js";
import type { RefinedSolid } from "../../knot-insertion/index.js";
import { entries, triple, type Point, type Triple } from "../../numerics/index.js";

/** A block, or a side of one, in coordinates that count its cells. */
export interface Chart {
  /** Along each of its two or three axes, in the block's own parameters. */
  readonly breaks: readonly (readonly number[])[];
  /** Bounds on x, y and z. */
  readonly box: Triple<Interval>;
  /** The position and, on a side, the outward normal. */
  readonly at: (index: readonly number[]) => readonly number[];
}

/** A point of the solid. */
export interface Site {
  readonly chart: Chart;
  readonly index: readonly number[];
}

export const cellsOf = ({ breaks }: Chart): number[] => breaks.map(({ length }) => length - 1);

export const positionOf = ({ chart, index }: Site): Point => {
  const [x, y, z] = chart.at(index);
  return [x, y, z];
};

/** The site so many cells further along an axis, or at the chart's end. */
export const shifted = ({ chart, index }: Site, axis: number, cells: number): Site => ({
  chart,
  index: index.with(axis, Math.max(0, Math.min(chart.breaks[axis].length - 1, index[axis] + cells))),
});

function parameter(breaks: readonly number[], index: number): number {
  const cell = Math.min(Math.floor(index), breaks.length - 2);
  return breaks[cell] + (index - cell) * (breaks[cell + 1] - breaks[cell]);
}

type Box = Triple<[low: number, high: number]>;

function include(box: Box, coordinates: ArrayLike<number>): void {
  for (let c = 0; c < 3; c++)
    for (let i = c, bounds = box[c]; i < coordinates.length; i += 3) {
      if (coordinates[i] < bounds[0]) bounds[0] = coordinates[i];
      if (coordinates[i] > bounds[1]) bounds[1] = coordinates[i];
    }
}

const emptyBox = (): Box => triple(() => [Infinity, -Infinity]);

/** A NURBS map stays within the bounds of its control points. */
function withMap(box: Box, map: Nurbs | undefined): Box {
  if (map) include(box, entries(map.points));
  return box;
}

function blockBox({ cornerPoints, sides, edges }: Block): Box {
  const box = emptyBox();
  for (const corner of cornerPoints) include(box, corner);
  for (const { patch } of sides) withMap(box, patch);
  for (const { curve } of edges) withMap(box, curve);
  return box;
}

function blockChart(block: Block, breaks: Block["breaks"]): Chart {
  let map: ReturnType<typeof blockMap> | undefined;
  return {
    breaks,
    box: blockBox(block),
    at: (index) => (map ??= blockMap(block))(triple((axis) => parameter(breaks[axis], index[axis]))).point,
  };
}

function sideChart(block: Block, blockBreaks: Block["breaks"], side: number): Chart {
  const breaks = otherAxes(side >> 1).map((axis) => blockBreaks[axis]);
  const { patch } = block.sides[side];
  return {
    breaks,
    box: patch ? withMap(emptyBox(), patch) : blockBox(block),
    at([i, j]) {
      const { position, normal } = sidePoint(block, side, parameter(breaks[0], i), parameter(breaks[1], j));
      return [...position, ...normal];
    },
  };
}

/** The charts of the whole solid, or of some faces. Knot insertion keeps the maps, so the coarse ones serve. */
export function chartsOf({ blocks, coarse }: RefinedSolid, faces?: readonly number[]): Chart[] {
  if (!faces) return coarse.blocks.map((block, b) => blockChart(block, blocks[b].breaks));
  const wanted = new Set<number | undefined>(faces);
  const charts: Chart[] = [];
  coarse.blocks.forEach((block, b) =>
    block.sides.forEach(({ face }, side) => {
      if (wanted.has(face)) charts.push(sideChart(block, blocks[b].breaks, side));
    }),
  );
  return charts;
}
