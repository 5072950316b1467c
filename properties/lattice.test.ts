import { expect, it } from "vitest";
import { cellFunctions, combine, latticeSampler } from "../stages/hybrid-mesh/index.js";
import { entries, range, triple } from "../stages/numerics/index.js";
import { meshLaw, specimen } from "./generators/meshes.js";

function expectAgreement(mesh, seed) {
  const fields = [
    entries(mesh.coordinates),
    Float64Array.from(range(mesh.slots), (slot) => Math.sin(seed + slot ** 2)),
  ];
  const values = new Float64Array(fields.length);
  mesh.grids.forEach((grid, g) => {
    const planes = triple((axis) => [0, 0.2 + axis / 4, grid.cells[axis] - 0.35, grid.cells[axis]]);
    const sample = latticeSampler(grid, planes, fields);
    const misses = range(4 ** 3).flatMap((n) => {
      const at = triple((axis) => (n >> (2 * axis)) & 3);
      const index = triple((axis) => (at[axis] < 2 ? 0 : grid.cells[axis] - 1));
      const functions = cellFunctions(
        mesh,
        { grid: g, index },
        triple((axis) => planes[axis][at[axis]] - index[axis]),
      );
      sample(...at, values);
      return fields.map((field, f) => Math.abs(values[f] - combine(functions, field).value));
    });
    expect(Math.max(...misses)).toBeLessThan(1e-11);
  });
}

meshLaw("a lattice has the values of the cells' functions", expectAgreement);

it.each([0, 1, 2])("so has one in part %i of a mesh", (index) =>
  expectAgreement(specimen("six curved sides", 3, { part: { index, count: 3 } }), index),
);
