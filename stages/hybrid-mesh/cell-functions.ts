import { ALONG, cornerEnds, liesOn, type Ends } from "../geometry/index.js";
import {
  bSplinesAt,
  entries,
  range,
  sum,
  triple,
  type ActiveSplines,
  type Point,
} from "../numerics/index.js";
import { tracesAt } from "./cells.js";
import { nodeSlot, type Cell, type HybridMesh, type Trace } from "./mesh.js";

/** A function of the cell at one point, with its gradient in the cell's own coordinates. */
export interface CellFunction {
  readonly slot: number;
  readonly value: number;
  readonly slopes: Point;
}

/** The blend that is 1 on a side, edge or corner of the unit cube, and falls linearly away from it. */
function blend(ends: Ends, point: Point): Omit<CellFunction, "slot"> {
  const hats = triple((axis) =>
    ends[axis] === ALONG ? 1 : ends[axis] === 1 ? point[axis] : 1 - point[axis],
  );
  const slope = (axis: number): number => (ends[axis] === ALONG ? 0 : 2 * ends[axis] - 1);
  return {
    value: hats[0] * hats[1] * hats[2],
    slopes: [slope(0) * hats[1] * hats[2], slope(1) * hats[0] * hats[2], slope(2) * hats[0] * hats[1]],
  };
}

const CONSTANT: ActiveSplines = { first: 0, values: [1], slopes: [0] };

/** The trace's rational functions R = wB / W on the cell's knot span. */
function rationalFunctions(
  { axes, nurbs, spans, offset }: Trace,
  inBlock: Point,
  point: Point,
): CellFunction[] {
  const [a, b = CONSTANT] = axes.map((axis, parameter): ActiveSplines => {
    const space = nurbs.spaces[parameter];
    const span = spans[parameter][inBlock[axis]];
    const length = space.knots[span + 1] - space.knots[span];
    const { first, values, slopes } = bSplinesAt(space, space.knots[span] + length * point[axis], span);
    return { first, values, slopes: slopes.map((slope) => slope * length) };
  });
  const weights = entries(nurbs.weights);
  const columns = nurbs.weights.shape[1] ?? 1;
  const weighted: { index: number; value: number; alongA: number; alongB: number }[] = [];
  let [total, totalA, totalB] = [0, 0, 0];
  for (let r = 0; r < a.values.length; r++)
    for (let s = 0; s < b.values.length; s++) {
      const index = (a.first + r) * columns + b.first + s;
      const value = weights[index] * a.values[r] * b.values[s];
      const alongA = weights[index] * a.slopes[r] * b.values[s];
      const alongB = weights[index] * a.values[r] * b.slopes[s];
      weighted.push({ index, value, alongA, alongB });
      total += value;
      totalA += alongA;
      totalB += alongB;
    }
  return weighted.map(({ index, value, alongA, alongB }) => {
    const slopes: [number, number, number] = [0, 0, 0];
    slopes[axes[0]] = (alongA - (value * totalA) / total) / total;
    if (axes.length > 1) slopes[axes[1]] = (alongB - (value * totalB) / total) / total;
    return { slot: offset + index, value: value / total, slopes };
  });
}

const CORNERS = range(8).map(cornerEnds);

/**
 * The functions that carry geometry and field on a cell, at a point of [0, 1]³. Gordon–Hall blending, with like
 * terms collected: each trace's splines times its blend, and each corner's hat as often as the traces leave it.
 * With one curved side these are the paper's Rᵢ(α, β)(1 − ζ) and four bilinear functions times ζ.
 */
export function cellFunctions(mesh: HybridMesh, { grid: g, index }: Cell, point: Point): CellFunction[] {
  const grid = mesh.grids[g];
  const traces = tracesAt(grid, index);
  const functions: CellFunction[] = [];
  for (const trace of traces) {
    const weight = blend(trace.ends, point);
    for (const { slot, value, slopes } of rationalFunctions(
      trace,
      [index[0], index[1], index[2] + grid.firstLayer],
      point,
    ))
      functions.push({
        slot,
        value: trace.sign * value * weight.value,
        slopes: triple((axis) => trace.sign * (slopes[axis] * weight.value + value * weight.slopes[axis])),
      });
  }
  for (const corner of CORNERS) {
    const count = 1 - sum(traces.map(({ ends, sign }) => (liesOn(corner, ends) ? sign : 0)));
    if (count === 0) continue;
    const { value, slopes } = blend(corner, point);
    const slot = nodeSlot(grid, index[0] + corner[0], index[1] + corner[1], index[2] + corner[2]);
    functions.push({ slot, value: count * value, slopes: triple((axis) => count * slopes[axis]) });
  }
  return functions;
}
