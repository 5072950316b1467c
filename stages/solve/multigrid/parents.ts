import { ALONG } from "../../geometry/index.js";
import { nodeSlot, type Grid, type Trace } from "../../hybrid-mesh/index.js";
import { grevillePoints, type Triple } from "../../numerics/index.js";
import type { AxisCoarsening } from "./coarsening.js";

/** Where a trace's Greville points lie along one parameter, counted in cells. */
function grevilleIndices({ nurbs, spans }: Trace, parameter: number): number[] {
  const space = nurbs.spaces[parameter];
  const cells = spans[parameter];
  let cell = 0;
  return grevillePoints(space).map((point) => {
    while (cell < cells.length - 1 && point >= space.knots[cells[cell] + 1]) cell++;
    const [start, end] = [space.knots[cells[cell]], space.knots[cells[cell] + 1]];
    return cell + (point - start) / (end - start);
  });
}

function coarsePlace({ places }: AxisCoarsening, index: number): number {
  const below = Math.min(Math.floor(index), places.length - 2);
  return places[below] + (index - below) * (places[below + 1] - places[below]);
}

export type ParentVisitor = (coarseSlot: number, weight: number) => void;

/**
 * The prolongation, stated plainly: a slot takes the coarse grid's trilinear field at its node, or at its
 * Greville point. Returns a function that visits a slot's coarse nodes with their weights.
 */
export function parentsIn(
  fine: Grid,
  coarse: Grid,
  axes: Triple<AxisCoarsening>,
): (slot: number, visit: ParentVisitor) => void {
  const grevilles = new Map<Trace, number[][]>();
  const place = [0, 0, 0];
  const locate = (slot: number): void => {
    const trace = fine.traces.findLast(({ offset }) => offset <= slot);
    if (!trace) {
      const line = Math.floor((slot - fine.offset) / fine.pitch);
      place[0] = axes[0].places[(slot - fine.offset) % fine.pitch];
      place[1] = axes[1].places[line % (fine.cells[1] + 1)];
      place[2] = axes[2].places[Math.floor(line / (fine.cells[1] + 1))];
      return;
    }
    const along =
      grevilles.get(trace) ??
      trace.axes.map((axis, n) => grevilleIndices(trace, n).map((index) => coarsePlace(axes[axis], index)));
    grevilles.set(trace, along);
    const columns = along[1]?.length ?? 1;
    for (let axis = 0; axis < 3; axis++)
      if (trace.ends[axis] !== ALONG) place[axis] = axes[axis].places[trace.ends[axis] * fine.cells[axis]];
    place[trace.axes[0]] = along[0][Math.floor((slot - trace.offset) / columns)];
    if (along.length > 1) place[trace.axes[1]] = along[1][(slot - trace.offset) % columns];
  };
  return (slot, visit) => {
    locate(slot);
    for (let k = Math.floor(place[2]); k < place[2] + 1; k++)
      for (let j = Math.floor(place[1]); j < place[1] + 1; j++)
        for (let i = Math.floor(place[0]); i < place[0] + 1; i++)
          visit(
            nodeSlot(coarse, i, j, k),
            (1 - Math.abs(place[0] - i)) * (1 - Math.abs(place[1] - j)) * (1 - Math.abs(place[2] - k)),
          );
  };
}
