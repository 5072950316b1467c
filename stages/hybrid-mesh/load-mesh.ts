import { entries, spanPolynomials, type Machine, type SplineSpace } from "../numerics/index.js";
import { loadCoordinates } from "./coordinates.js";
import type { HybridMesh, Layout, Trace } from "./mesh.js";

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
  geometry: [loadCoordinates(machine, mesh, gridAt), 8 * mesh.slots],
});
