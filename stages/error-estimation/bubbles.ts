// The estimate above degree 1.
//
// Qₚ holds every polynomial of degree p + 1 but the three ξₘᵖ⁺¹, so a cell's error is nearly Σ aₘ L(ξₘ), where L is the
// polynomial of that degree which vanishes at the nodes. Tested with vₘ = L(ξₘ) × a bubble across the other two axes,
// the residual gives a(e, vₘ), and with it aₘ. These functions vanish on the cell's sides, so no neighbour is needed.

import type { WeakForm } from "../assembly/index.js";
import { add, constantField, derivative, multiply, subtract, type Field } from "../fields/index.js";
import { KERNEL_CONSTANTS, lobattoPoints, product, triple } from "../numerics/index.js";
import { givenField, gradientFrom, LOCAL } from "../operator/index.js";
import { diffusionLaw, energyDensity, innerProduct, type Law, type State } from "../physics/index.js";
import type { Indicators } from "./indicators.js";
import { integrateOver, measuring, type LoadedSolution } from "./loaded-solution.js";

const vanishingAt = (roots: readonly number[], t: Field): Field =>
  roots.map((root) => subtract(t, constantField(root))).reduce(multiply);

const stateOf = (value: Field): State => ({
  value,
  gradient: gradientFrom(triple((m) => derivative(value, KERNEL_CONSTANTS.LOCAL_ROW + m))),
});

/** For each axis: the residual against vₘ, a(L, vₘ) and a(L, L); and last the solution's own energy. */
function bubbleIntegrands(law: Law, degree: number): Field[] {
  const [u] = givenField();
  const [{ source, flux }] = law.at([u]);
  const alongAxes = LOCAL.flatMap((xi, m) => {
    const error = stateOf(vanishingAt(lobattoPoints(degree), xi));
    const v = stateOf(LOCAL.map((t, n) => (n === m ? error.value : vanishingAt([0, 1], t))).reduce(multiply));
    return [
      add(multiply(source, v.value), innerProduct(flux, v.gradient)),
      innerProduct(law.at([error])[0].flux, v.gradient),
      energyDensity(law, [error]),
    ];
  });
  return [...alongAxes, energyDensity(law, [u])];
}

/** The square of each cell's indicator, their `total`, and ∫∇u_h·K∇u_h, all on this part of the mesh. */
export function bubbleIndicators(loaded: LoadedSolution, form: WeakForm): Indicators {
  const { grids, cells } = loaded.mesh;
  let next = 0;
  const firsts = grids.map((grid) => (next += product(grid.cells)) - product(grid.cells));
  const squares = new Float64Array(cells.interior + cells.enhanced);
  const integrals = integrateOver(loaded, measuring(loaded, loaded.boxes.all()), {
    integrands: bubbleIntegrands(diffusionLaw(form), loaded.degree),
    onCell: (grid, cell, _side, own, first) => {
      for (let at = first; at < first + 18; at += 6) squares[firsts[grid] + cell] += (own[at] / own[at + 2]) ** 2 * own[at + 4];
    },
  });
  return { squares, total: squares.reduce((a, b) => a + b, 0), solutionEnergy: integrals[9] };
}
