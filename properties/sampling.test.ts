import { expect } from "vitest";
import { lagrangeNodes } from "../src/output/vtu/lagrange-nodes.js";
import { connectivity, pieceOf } from "../src/output/vtu/piece.js";
import { pointValues } from "../src/output/vtu/points.js";
import { fieldFrom, hybridBasis } from "../stages/basis/index.js";
import { allCells, cellFunctions, combine, mapPoint } from "../stages/hybrid-mesh/index.js";
import { entries, range, triple } from "../stages/numerics/index.js";
import { scatter } from "../test/support/close.js";
import { degreeLaw } from "./generators/meshes.js";

degreeLaw(
  "a VTU file uses all its points, and they have the values of the cells' functions",
  (mesh, degree, seed) => {
    const basis = hybridBasis({ degree })(mesh);
    const coefficients = fieldFrom(basis, (unknown) => scatter(seed + unknown));
    const piece = pieceOf({ problem: { basis }, coefficients } as never, {});
    const at = pointValues(piece);
    const points = [];
    for (const batch of connectivity(piece)) points.push(...batch);
    expect(new Set(points)).toEqual(new Set(range(piece.layer.pointCount)));

    let first = 0;
    const misses = [...allCells(mesh)].flatMap((cell, n) => {
      const order = piece.orders[piece.layer.kinds[n]];
      const nodes = lagrangeNodes(order);
      const own = points.slice(first, (first += nodes.length));
      return range(3).flatMap((turn) => {
        const node = (seed + 37 * (3 * n + turn)) % nodes.length;
        const place = triple((axis) => nodes[node][axis] / order);
        const { value } = combine(cellFunctions(basis, cell, place), entries(coefficients));
        return [...mapPoint(mesh, cell, place).position, value].map((wanted, c) => at(own[node], c) - wanted);
      });
    });
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1e-11);
  },
  { lowest: 1 },
);
