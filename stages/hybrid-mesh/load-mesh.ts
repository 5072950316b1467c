import { entries, range, spanPolynomials, sum, type Machine, type SplineSpace } from "../numerics/index.js";
import type { CellRule } from "./cell-rule.js";
import type { Cell, Grid, HybridMesh, Layout, Trace } from "./mesh.js";

// The records here are those of kernels/records.ts, field by field.

const GRID_FIELDS = 10;
const TRACE_FIELDS = 13;
const NO_AXIS = -1;

/** For each cell along an axis: the index of its first spline, then their polynomials. */
function spanTable(space: SplineSpace, spans: readonly number[]): Float64Array {
  const width = 1 + (space.degree + 1) ** 2;
  const table = new Float64Array(spans.length * width);
  spans.forEach((span, cell) => {
    table[cell * width] = span - space.degree;
    table.set(spanPolynomials(space, span), cell * width + 1);
  });
  return table;
}

function loadTraces(machine: Machine, traces: readonly Trace[]): number {
  const tables = new Map<string, number>();
  const records = traces.flatMap(({ ends, axes, sign, nurbs, spans, offset }) => {
    const [a, b = [NO_AXIS, 0, 0]] = nurbs.spaces.map((space, parameter) => {
      const key = space.knots.join();
      const table = tables.get(key) ?? machine.upload(spanTable(space, spans[parameter]));
      tables.set(key, table);
      return [axes[parameter], space.degree, table];
    });
    return [
      ...ends,
      sign,
      offset,
      machine.upload(entries(nurbs.weights)),
      nurbs.weights.shape[1] ?? 1,
      ...a,
      ...b,
    ];
  });
  return machine.table(records);
}

/** Returns the address of each grid's record. */
export function loadGrids(machine: Machine, { grids }: Layout): (grid: number) => number {
  let next = loadTraces(
    machine,
    grids.flatMap(({ traces }) => traces),
  );
  const table = machine.table(
    grids.flatMap(({ cells, pitch, offset, end, firstLayer, layers, traces }) => {
      const first = next;
      next += 4 * TRACE_FIELDS * traces.length;
      return [...cells, pitch, offset, end, firstLayer, layers, first, traces.length];
    }),
  );
  return (grid) => table + 4 * GRID_FIELDS * grid;
}

/** Records that kernels take a task, or a few, at a time. */
export interface RecordList {
  readonly address: number;
  readonly count: number;
}

/** A stretch of one grid, from `start` up to `stop`, counted in layers or in lines. */
export interface Stretch {
  readonly grid: number;
  readonly start: number;
  readonly stop: number;
}

/** Cuts each grid's `count` items into stretches of `length`. */
export const cutGrids = (
  { grids }: Layout,
  count: (grid: Grid) => number,
  length: (grid: Grid) => number,
): Stretch[] =>
  grids.flatMap((grid, g) => {
    const [total, step] = [count(grid), Math.ceil(length(grid))];
    return range(Math.ceil(total / step)).map((n) => ({
      grid: g,
      start: n * step,
      stop: Math.min(total, (n + 1) * step),
    }));
  });

const CELLS_PER_TASK = 4096;

/** Stretches of whole layers of cells. */
export const cutLayers = (layout: Layout): Stretch[] =>
  cutGrids(
    layout,
    ({ cells }) => cells[2],
    ({ cells }) => CELLS_PER_TASK / (cells[0] * cells[1]),
  );

export const loadStretches = (
  machine: Machine,
  gridAt: (grid: number) => number,
  stretches: readonly Stretch[],
): RecordList => ({
  address: machine.table(stretches.flatMap(({ grid, start, stop }) => [gridAt(grid), start, stop])),
  count: stretches.length,
});

export interface LoadedMesh {
  readonly mesh: HybridMesh;
  readonly gridAt: (grid: number) => number;
  /** The address of the coordinates and the bytes from one of their rows to the next, as kernels take them. */
  readonly geometry: readonly [number, number];
}

export const loadMesh = (
  machine: Machine,
  mesh: HybridMesh,
  gridAt: LoadedMesh["gridAt"] = loadGrids(machine, mesh),
): LoadedMesh => ({
  mesh,
  gridAt,
  geometry: [machine.upload(entries(mesh.coordinates)), 8 * mesh.slots],
});

/** Cells, or sides of cells, with the rule to use on each. */
export interface Visit {
  readonly cells: readonly Cell[];
  readonly side?: number;
  readonly ruleOf: (cell: Cell) => CellRule;
}

export interface CellList extends RecordList {
  /** Bounds that size the kernels' tables. */
  readonly mostPairs: number;
  readonly mostFunctions: number;
}

export const CELL_FIELDS = 6;
const WHOLE_CELL = -1;

/** Two points at a time: rows α, β, ζ and weight. An odd last point is repeated without weight. */
function loadRule(machine: Machine, { points, weights }: CellRule): number {
  const pairs = Math.ceil(weights.size / 2);
  const table = new Float64Array(2 + 8 * pairs);
  table[0] = pairs;
  for (let q = 0; q < 2 * pairs; q++) {
    const at = 2 + 8 * (q >> 1) + (q & 1);
    for (let axis = 0; axis < 3; axis++)
      table[at + 2 * axis] = points.get(Math.min(q, weights.size - 1), axis);
    table[at + 6] = q < weights.size ? weights.get(q) : 0;
  }
  return machine.upload(table);
}

const functionsOf = ({ nurbs }: Trace): number =>
  nurbs.spaces.reduce((count, { degree }) => count * (degree + 1), 1);

export function loadCells(
  machine: Machine,
  { mesh, gridAt }: Omit<LoadedMesh, "geometry">,
  visits: readonly Visit[],
): CellList {
  const count = sum(visits.map(({ cells }) => cells.length));
  const records = new Int32Array(CELL_FIELDS * count);
  const rules = new Map<CellRule, number>();
  let [next, mostPairs] = [0, 0];
  for (const { cells, side = WHOLE_CELL, ruleOf } of visits)
    for (const cell of cells) {
      const rule = ruleOf(cell);
      let address = rules.get(rule);
      if (address === undefined) {
        rules.set(rule, (address = loadRule(machine, rule)));
        mostPairs = Math.max(mostPairs, Math.ceil(rule.weights.size / 2));
      }
      records[next++] = gridAt(cell.grid);
      for (let axis = 0; axis < 3; axis++) records[next++] = cell.index[axis];
      records[next++] = side;
      records[next++] = address;
    }
  const mostFunctions = mesh.grids.reduce(
    (most, { traces }) => Math.max(most, 8 + sum(traces.map(functionsOf))),
    8,
  );
  return { address: machine.upload(records), count, mostPairs, mostFunctions };
}

/** Cells that a task of a cell kernel takes; as in kernels/records.ts. */
export const GENERAL_CELLS_PER_TASK = 32;
/** Rows of points that a cell's table has room for, beside its functions; as in kernels/cell-table.ts. */
const POINT_ROWS = 160;

/** How to run a cell kernel over a list: its tasks, its first operands and its scratch. */
export function cellJob({ address, count, mostPairs, mostFunctions }: CellList): {
  readonly tasks: number;
  readonly operands: readonly number[];
  readonly scratch: number;
} {
  return {
    tasks: Math.ceil(count / GENERAL_CELLS_PER_TASK),
    operands: [address, count, mostPairs, mostFunctions],
    scratch: 16 * mostPairs * (POINT_ROWS + 8 * mostFunctions) + 20 * mostFunctions + 1024,
  };
}
