// Where Dirichlet data jump, and at a point source, the energy is infinite and no mesh lowers its error. There the
// error is weighted by the distance, which makes it finite and keeps the rest of the solid in view.

import { dirichletSides } from "../assembly/index.js";
import { constantOf, evaluator, usesNormal } from "../fields/index.js";
import { boundsOf, otherAxes, sidePoint } from "../geometry/index.js";
import { allCells, nodeSlot, type HybridMesh } from "../hybrid-mesh/index.js";
import { distance, dot, entries, minus, plus, range, times, triple, type Point } from "../numerics/index.js";
import type { PassSolution } from "./pass-solver.js";
import { nodalValues } from "./transfer.js";

/** A segment, or a point. */
export interface Singularity {
  readonly cause: "jump" | "source";
  readonly ends: readonly [Point, Point];
}

/** Of the solid's diagonal: beyond this distance from a singularity, the error counts in full. */
const REACH = 0.05;
/** The power of the distance that weights the energy, whose density grows as d⁻² and d⁻⁴. */
const POWERS = { jump: 2, source: 4 };
/** Shares of a cell. Data that differ from a vertex's value as much at the second as at the first have a jump there. */
const [NEAR, NEARER] = [1e-3, 1e-6];
const BISECTIONS = 30;

export function reachOf({ solid }: HybridMesh): number {
  const { min, max } = boundsOf(solid.coarse);
  return REACH * distance(min, max);
}

const between = (a: Point, b: Point, t: number): Point => plus(a, times(t, minus(b, a)));

/** Follows the greater difference of some data along a segment. It lasts only at a jump. */
function jumpBetween(
  data: (at: Point) => number,
  [a, b]: readonly Point[],
  least: number,
): Point | undefined {
  let [low, high] = [data(a), data(b)];
  least = Math.max(least, Math.abs(high - low) / 20);
  for (let n = 0; n < BISECTIONS; n++) {
    if (!(Math.abs(high - low) > least)) return undefined;
    const middle = between(a, b, 0.5);
    const value = data(middle);
    if (Math.abs(value - low) > Math.abs(high - value)) [b, high] = [middle, value];
    else [a, low] = [middle, value];
  }
  return a;
}

/** The edges of cells along which the Dirichlet data jump, and the points at which a jump crosses an edge. */
function dirichletJumps({
  problem: { basis, conditions, prescribed },
  coefficients,
}: PassSolution): Singularity[] {
  const { mesh } = basis;
  const constants = conditions.flatMap(({ kind, value }) =>
    kind === "dirichlet" ? [constantOf(value)] : [],
  );
  if (constants.every((value) => value !== undefined && value === constants[0])) return [];
  const [coordinates, values] = [
    entries(mesh.coordinates),
    nodalValues(basis, coefficients, { ...mesh, mesh }),
  ];
  const held = prescribed.values.filter((_, unknown) => prescribed.fixed[unknown]).sort();
  const least = 1e-6 * (held[held.length - 1] - held[0]) + 1e-12 * Math.abs(held[0]);
  const evaluators = conditions.map(({ value }) => evaluator(value));
  const found: Singularity[] = [];

  for (const { block, side, condition } of dirichletSides(mesh.solid, conditions)) {
    const [grid, own, [u, v]] = [mesh.grids[block], mesh.solid.blocks[block], otherAxes(side >> 1)];
    const { value } = conditions[condition];
    const isVaried = constantOf(value) === undefined;
    const vertexAt = (i: number, j: number): { position: Point; value: number; normal: Point } => {
      const slot = nodeSlot(grid, ...triple((a) => (a === u ? i : a === v ? j : (side & 1) * grid.cells[a])));
      const position = triple((c) => coordinates[c * mesh.slots + slot]);
      const normal = usesNormal(value)
        ? sidePoint(own, side, own.breaks[u][i], own.breaks[v][j]).normal
        : position;
      return { position, value: values[slot], normal };
    };
    for (let i = 0; i < grid.cells[u]; i++)
      for (let j = 0; j < grid.cells[v]; j++) {
        const corners = [vertexAt(i, j), vertexAt(i + 1, j), vertexAt(i + 1, j + 1), vertexAt(i, j + 1)];
        const inside = (n: number, share: number): Point =>
          between(corners[n].position, corners[(n + 2) % 4].position, share);
        const dataBy =
          (n: number) =>
          (at: Point): number =>
            evaluators[condition](...at, ...corners[n].normal, own.region ?? 0);
        const jumps = corners.map((corner, n) => {
          const [near, nearer] = [NEAR, NEARER].map((share) =>
            Math.abs(dataBy(n)(inside(n, share)) - corner.value),
          );
          return nearer > least && nearer > 0.8 * near;
        });
        for (const n of range(4)) {
          const next = (n + 1) % 4;
          const crossing = isVaried
            ? jumpBetween(dataBy(n), [inside(n, NEAR), inside(next, NEAR)], least)
            : undefined;
          if (crossing) found.push({ cause: "jump", ends: [crossing, crossing] });
          if (jumps[n])
            found.push({
              cause: "jump",
              ends: [corners[n].position, corners[jumps[next] ? next : n].position],
            });
        }
      }
  }
  return found;
}

/** The solution must be of degree 2 or more, so that it has the Dirichlet data's values at the vertices. */
export const singularitiesOf = (solution: PassSolution): Singularity[] => [
  ...dirichletJumps(solution),
  ...solution.problem.sources.map(({ position }): Singularity => ({
    cause: "source",
    ends: [position, position],
  })),
];

function distanceTo([a, b]: Singularity["ends"], x: number, y: number, z: number): number {
  const [along, from] = [minus(b, a), minus([x, y, z], a)];
  const t = Math.max(0, Math.min(1, dot(along, from) / dot(along, along) || 0));
  return distance(from, times(t, along));
}

/** For each cell, in the order of `allCells`: a power of its middle's distance from the singularities, and at most 1. */
export function weightsBeside(mesh: HybridMesh, singularities: readonly Singularity[]): Float64Array {
  const [coordinates, reach] = [entries(mesh.coordinates), reachOf(mesh)];
  return Float64Array.from(allCells(mesh), ({ grid, index: [i, j, k] }) => {
    const slots = range(8).map((n) =>
      nodeSlot(mesh.grids[grid], i + (n & 1), j + ((n >> 1) & 1), k + (n >> 2)),
    );
    const [x, y, z] = triple(
      (c) => slots.reduce((all, slot) => all + coordinates[c * mesh.slots + slot], 0) / 8,
    );
    let weight = 1;
    for (const { cause, ends } of singularities) {
      const away = distanceTo(ends, x, y, z) / reach;
      if (away < 1) weight = Math.min(weight, away ** POWERS[cause]);
    }
    return weight;
  });
}
