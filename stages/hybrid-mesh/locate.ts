import { boundsOf, cornerEnds } from "../geometry/index.js";
import { distance, dot, minus, range, triple, type Point } from "../numerics/index.js";
import { mapPoint, type MappedPoint } from "./cell-map.js";
import { cellTree } from "./cell-tree.js";
import type { Cell, HybridMesh } from "./mesh.js";

export interface Location {
  readonly cell: Cell;
  /** In the cell's own [0, 1]³. */
  readonly point: Point;
  /** From the point that was asked for; more than round-off only just outside the mesh. */
  readonly distance: number;
}

const MOST_STEPS = 25;
const SETTLED = 1e-12;
/** A point this near the boundary, as a share of the solid's size, counts as on it. */
const ON_BOUNDARY = 1e-6;
const CENTRE: Point = [0.5, 0.5, 0.5];
const OTHER_STARTS = range(8).map((corner) => triple((axis) => 0.1 + 0.8 * cornerEnds(corner)[axis]));

/** The map at a point or, if its Jacobian vanishes there as at a pole, just inside. */
export function mapRegularPoint(mesh: HybridMesh, cell: Cell, point: Point): MappedPoint {
  const mapped = mapPoint(mesh, cell, point);
  const lengths = mapped.tangents.map((tangent) => Math.hypot(...tangent));
  const regular =
    Math.min(...lengths) > 1e-9 * Math.max(...lengths) &&
    mapped.determinant > 1e-9 * lengths[0] * lengths[1] * lengths[2];
  return regular
    ? mapped
    : mapPoint(
        mesh,
        cell,
        triple((axis) => point[axis] + 1e-6 * (0.5 - point[axis])),
      );
}

/** Newton's method, kept inside the cell. */
function approach(mesh: HybridMesh, cell: Cell, target: Point, start: Point): Location {
  let point = start;
  for (let step = 0, moved = 1; step < MOST_STEPS && moved > SETTLED; step++) {
    const { position, inverse } = mapRegularPoint(mesh, cell, point);
    const from = point;
    point = triple((axis) =>
      Math.max(0, Math.min(1, from[axis] + dot(inverse[axis], minus(target, position)) || 0)),
    );
    moved = distance(from, point);
  }
  return { cell, point, distance: distance(mapPoint(mesh, cell, point).position, target) };
}

/** Returns the function that finds a point's cell, or nothing for a point outside. It gets quicker with use. */
export function locator(mesh: HybridMesh): (position: Point) => Location | undefined {
  const { coarse, deviation, divisions } = mesh.solid;
  const { min, max } = boundsOf(coarse);
  const size = distance(min, max);
  // Facets cut inside the solid by the sag of a chord.
  const reach = ON_BOUNDARY * size + 2 * deviation + (mesh.faceted ? size / (4 * divisions ** 2) : 0);
  const exact = SETTLED * (size + Math.hypot(...min));
  const candidates = cellTree(mesh);
  const nearest = (
    cells: readonly Cell[],
    position: Point,
    starts: readonly Point[],
  ): Location | undefined => {
    let best: Location | undefined;
    for (const start of starts)
      for (const cell of cells) {
        const found = approach(mesh, cell, position, start);
        if (found.distance <= exact) return found;
        if (found.distance <= (best?.distance ?? reach)) best = found;
      }
    return best;
  };
  return (position) => {
    const cells = candidates(position, reach);
    return nearest(cells, position, [CENTRE]) ?? nearest(cells, position, OTHER_STARTS);
  };
}
