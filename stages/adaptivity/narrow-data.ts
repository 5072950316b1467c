import { unseenData, type Datum } from "../assembly/index.js";
import { locator, mapRegularPoint, type HybridMesh } from "../hybrid-mesh/index.js";
import type { Knots } from "../knot-insertion/index.js";
import { dot, range, type Point } from "../numerics/index.js";

/** Knots stand this many widths from a feature's middle, and then ever further: its tails are as narrow as it is. */
const [FIRST_KNOT, SPREAD] = [1, 3];

/** Knots either side of a feature that has these chords, across the axes on which it is narrower than its cell. */
function knotsAround(mesh: HybridMesh, position: Point, chords: readonly Point[]): Knots[] {
  const found = locator(mesh)(position);
  if (!found) return [];
  const { cell, point } = found;
  const [{ block }, { inverse }] = [mesh.grids[cell.grid], mapRegularPoint(mesh, cell, point)];
  return range(3).map((axis) => {
    const [from, to] = mesh.solid.blocks[block].breaks[axis].slice(cell.index[axis]);
    const width = Math.max(0, ...chords.map((chord) => Math.abs(dot(inverse[axis], chord))));
    const at: number[] = [];
    for (let away = FIRST_KNOT * width; away > 1e-7 && away < 0.4; away *= SPREAD)
      at.push(...[point[axis] - away, point[axis] + away].filter((t) => t > away / 2 && t < 1 - away / 2));
    return { block, axis, at: at.map((t) => from + t * (to - from)) };
  });
}

/** Knots that bring into view the features of the data which fall between a mesh's points. */
export const knotsOnUnseen = (mesh: HybridMesh, degree: number, data: readonly Datum[]): Knots[] =>
  unseenData(mesh, degree, data)
    .flatMap(({ position, chords }) => knotsAround(mesh, position, chords))
    .filter(({ at }) => at.length > 0);
