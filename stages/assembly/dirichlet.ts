import {
  atGrevillePoints,
  interpolateAtGreville,
  NO_UNKNOWN,
  visitSideUnknowns,
  type HybridBasis,
} from "../basis/index.js";
import { evaluator, usesNormal } from "../fields/index.js";
import { sidePoint, type Solid } from "../geometry/index.js";
import { entries, type Point } from "../numerics/index.js";
import type { Condition } from "./boundary-conditions.js";
import { requireFinite } from "./coefficient-checks.js";

export interface DirichletSide {
  readonly block: number;
  readonly side: number;
  readonly condition: number;
}

/** The block sides with Dirichlet data, those of earlier entries first. */
export function dirichletSides({ blocks }: Solid, conditions: readonly Condition[]): DirichletSide[] {
  const conditionOf = new Map(
    conditions.flatMap(({ kind, faces }, n) => (kind === "dirichlet" ? faces.map((face) => [face, n]) : [])),
  );
  const sides = blocks.flatMap(({ sides }, block) =>
    sides.flatMap(({ face = -1 }, side) => {
      const condition = conditionOf.get(face);
      return condition === undefined ? [] : [{ block, side, condition }];
    }),
  );
  conditions.forEach(({ walls }, condition) =>
    walls.forEach(({ block, side }) => sides.push({ block, side, condition })),
  );
  return sides.sort((a, b) => a.condition - b.condition);
}

/** For each unknown below the numbering's `skinCount`: whether it is prescribed, and its value if so. */
export interface Prescribed {
  readonly fixed: Readonly<Uint8Array>;
  readonly values: Readonly<Float64Array>;
}

/** Interpolates the Dirichlet data at the nodes and, on enhanced sides and edges, at the Greville points. */
export function prescribe(
  { mesh, numbering, unknowns }: HybridBasis,
  coordinates: Readonly<Float64Array>,
  conditions: readonly Condition[],
): Prescribed {
  const { skinCount } = numbering;
  const fixed = new Uint8Array(skinCount);
  const owners = new Int32Array(skinCount);
  const normals = new Map<number, Point>();
  for (const { block, side, condition } of dirichletSides(mesh.solid, conditions)) {
    const needsNormal = usesNormal(conditions[condition].value);
    visitSideUnknowns(numbering, mesh.solid.blocks[block], block, side, (unknown, u, v) => {
      if (fixed[unknown]) return;
      fixed[unknown] = 1;
      owners[unknown] = condition;
      if (needsNormal) normals.set(unknown, sidePoint(mesh.solid.coarse.blocks[block], side, u, v).normal);
    });
  }

  const data = conditions.map(({ value }) => evaluator(value));
  const nodal = new Float64Array(skinCount).fill(NaN);
  const isFixed = (unknown: number): boolean =>
    unknown !== NO_UNKNOWN && unknown < skinCount && fixed[unknown] === 1;
  // Each unknown is sampled once, so that data with a jump give all its copies one value.
  const sample = (unknown: number, x: number, y: number, z: number): number => {
    if (!Number.isNaN(nodal[unknown])) return nodal[unknown];
    const [nx, ny, nz] = normals.get(unknown) ?? [0, 0, 0];
    const value = data[owners[unknown]](x, y, z, nx, ny, nz);
    return (nodal[unknown] = requireFinite(value, conditions[owners[unknown]].places[0], [x, y, z]));
  };

  const values = new Float64Array(skinCount);

  for (const { offset, pitch, cells, traces } of mesh.grids) {
    for (let line = 0; line < (cells[1] + 1) * (cells[2] + 1); line++) {
      const start = offset + line * pitch;
      // A line whose second node is inside the block meets the boundary only at its ends.
      const step = unknowns[start + 1] >= skinCount ? cells[0] : 1;
      for (let slot = start; slot <= start + cells[0]; slot += step)
        if (isFixed(unknowns[slot]))
          values[unknowns[slot]] = sample(
            unknowns[slot],
            coordinates[slot],
            coordinates[mesh.slots + slot],
            coordinates[2 * mesh.slots + slot],
          );
    }
    for (const { nurbs, offset } of traces) {
      const own = unknowns.subarray(offset, offset + nurbs.weights.size);
      if (!own.some(isFixed)) continue;
      const images = entries(atGrevillePoints(nurbs).points);
      const samples = Array.from(own, (unknown, i) =>
        isFixed(unknown) ? sample(unknown, images[3 * i], images[3 * i + 1], images[3 * i + 2]) : 0,
      );
      const coefficients = entries(interpolateAtGreville(nurbs, samples));
      own.forEach((unknown, i) => (values[unknown] = fixed[unknown] ? coefficients[i] : 0));
    }
  }
  return { fixed, values };
}
