import { ALONG } from "../geometry/index.js";
import { entries, type Triple } from "../numerics/index.js";
import { tracesAt } from "./cells.js";
import type { Cell, Grid, HybridMesh, Trace } from "./mesh.js";

/** What a quadrature rule needs to know of a cell. */
export interface CellShape {
  /** The highest degree along each axis; 1 where there is no spline. */
  readonly degrees: Triple<number>;
  /** Whether a weight function varies along each axis. */
  readonly rational: Triple<boolean>;
  /** The curved sides, each 2·axis + end. */
  readonly curvedSides: readonly number[];
  /** The number of curved edges that lie on no curved side. */
  readonly loneEdges: number;
  /** How finely the mesh cuts a coarse cell; the finer, the nearer a rational function is to a polynomial. */
  readonly divisions: number;
}

const SAME_WEIGHT = 1e-12;

function weightsVary({ nurbs }: Trace, parameter: number): boolean {
  const weights = entries(nurbs.weights);
  const columns = nurbs.weights.shape[1] ?? 1;
  const step = parameter === 0 ? columns : 1;
  for (let i = step; i < weights.length; i++)
    if (
      (parameter === 0 || i % columns > 0) &&
      Math.abs(weights[i] - weights[i - step]) > SAME_WEIGHT * weights[i]
    )
      return true;
  return false;
}

function shapeOf(
  traces: readonly Trace[],
  isRational: (trace: Trace) => readonly boolean[],
  divisions: number,
): CellShape {
  const degrees: [number, number, number] = [1, 1, 1];
  const rational: [boolean, boolean, boolean] = [false, false, false];
  for (const trace of traces)
    trace.axes.forEach((axis, parameter) => {
      degrees[axis] = Math.max(degrees[axis], trace.nurbs.spaces[parameter].degree);
      rational[axis] ||= isRational(trace)[parameter];
    });
  const curvedSides = traces
    .filter(({ axes }) => axes.length === 2)
    .map(({ ends }) => 2 * ends.findIndex((end) => end !== ALONG) + Math.max(...ends));
  const loneEdges = traces.filter(({ axes, sign }) => axes.length === 1 && sign > 0).length;
  return { degrees, rational, curvedSides, loneEdges, divisions };
}

/** Which ends of its block a cell touches, two bits an axis: cells alike in this have the same traces. */
const placeInBlock = ({ cells, firstLayer, layers }: Grid, [i, j, k]: Triple<number>): number =>
  +(i === 0) +
  2 * +(i === cells[0] - 1) +
  4 * +(j === 0) +
  8 * +(j === cells[1] - 1) +
  16 * +(firstLayer + k === 0) +
  32 * +(firstLayer + k === layers - 1);

/** Gives each cell `describe` of its shape, which is called once for each distinct shape. */
export function byShape<A>(mesh: HybridMesh, describe: (shape: CellShape) => A): (cell: Cell) => A {
  const ofPlace = new Map<number, A>();
  const ofShape = new Map<string, A>();
  const ofTrace = new Map<Trace, boolean[]>();
  const isRational = (trace: Trace): boolean[] => {
    const found = ofTrace.get(trace) ?? trace.axes.map((_, parameter) => weightsVary(trace, parameter));
    ofTrace.set(trace, found);
    return found;
  };
  return ({ grid, index }) => {
    const place = 64 * grid + placeInBlock(mesh.grids[grid], index);
    let found = ofPlace.get(place);
    if (found === undefined) {
      const shape = shapeOf(tracesAt(mesh.grids[grid], index), isRational, mesh.solid.divisions);
      const key = JSON.stringify(shape);
      found = ofShape.get(key) ?? describe(shape);
      ofShape.set(key, found);
      ofPlace.set(place, found);
    }
    return found;
  };
}
