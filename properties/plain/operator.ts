// What the matrix-free operator computes, point by point and function by function.
import { constantField, evaluator } from "../../stages/fields/index.js";
import { allCells, cellFunctions, gradientOf, mapPoint, tensorRule } from "../../stages/hybrid-mesh/index.js";
import { norm, range, sum, triple } from "../../stages/numerics/index.js";

/** Every point of a domain, with the functions there. */
export function pointsOf(basis, { boxes, rulesOf }) {
  const inside = (box, { grid, index }) =>
    grid === box.grid && index.every((i, axis) => i >= box.low[axis] && i < box.high[axis]);
  const cells = [...allCells(basis.mesh)];
  return boxes.flatMap((box) =>
    cells
      .filter((cell) => inside(box, cell))
      .flatMap((cell) =>
        rulesOf(box)
          .map(tensorRule)
          .flatMap(({ points, weights }) =>
            range(weights.size).map((q) => {
              const point = triple((axis) => points.get(q, axis));
              const mapped = mapPoint(basis.mesh, cell, point);
              const stretch = box.side === undefined ? 1 : norm(mapped.inverse[box.side >> 1]);
              const functions = cellFunctions(basis, cell, point).map(({ slot, value, slopes }) => ({
                unknown: basis.unknowns[slot],
                jet: [value, ...gradientOf(mapped, slopes)],
              }));
              return { ...mapped, functions, measure: weights.get(q) * mapped.determinant * stretch };
            }),
          ),
      ),
  );
}

/** A linear law's coefficients at a position: its responses to each entry of the components' jets. */
function coefficientsOf({ components, at }) {
  const unit = (column) =>
    range(components).map((c) => ({
      value: constantField(+(column === 4 * c)),
      gradient: triple((i) => constantField(+(column === 4 * c + 1 + i))),
    }));
  const columns = range(4 * components).map((column) =>
    at(unit(column))
      .flatMap(({ source, flux }) => [source, ...flux])
      .map(evaluator),
  );
  return (position) => columns.map((column) => column.map((entry) => entry(...position, 0, 0, 0)));
}

/** Ax and A's diagonal, by component and then unknown. */
export function plainOperator(basis, integrals, x) {
  const [product, diagonal] = [x.map(() => 0), x.map(() => 0)];
  for (const { domain, law } of integrals) {
    const [coefficientsAt, n] = [coefficientsOf(law), basis.dofs];
    for (const { position, functions, measure } of pointsOf(basis, domain)) {
      const t = coefficientsAt(position);
      const byUnknown = new Map();
      for (const { unknown, jet } of functions)
        byUnknown.set(
          unknown,
          jet.map((entry, a) => entry + (byUnknown.get(unknown)?.[a] ?? 0)),
        );
      const u = t.map((_, b) =>
        sum(functions.map(({ unknown, jet }) => x[(b >> 2) * n + unknown] * jet[b & 3])),
      );
      t.forEach((_, a) => {
        const [response, first] = [sum(t.map((column, b) => column[a] * u[b])), a - (a & 3)];
        for (const [unknown, jet] of byUnknown) {
          product[(a >> 2) * n + unknown] += measure * jet[a & 3] * response;
          for (let b = 0; b < 4; b++)
            diagonal[(a >> 2) * n + unknown] += measure * jet[a & 3] * t[first + b][a] * jet[b];
        }
      });
    }
  }
  return { product, diagonal };
}
