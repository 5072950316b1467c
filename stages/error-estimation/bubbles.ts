// The estimate above degree 1.
//
// Qₚ holds every polynomial of degree p + 1 but the three ξₘᵖ⁺¹, so a cell's error is nearly Σ aₘ L(ξₘ), where L is the
// polynomial of that degree which vanishes at the nodes. Tested with vₘ = L(ξₘ) × a bubble across the other two axes,
// the residual gives a(e, vₘ), and with it aₘ. These functions vanish on the cell's sides, so no neighbour is needed.

import { add, constantField, derivative, multiply, subtract, type Field } from "../fields/index.js";
import { KERNEL_CONSTANTS, lobattoPoints, triple } from "../numerics/index.js";
import { givenField, gradientFrom, LOCAL } from "../operator/index.js";
import { energyDensity, innerProduct, type Law, type State } from "../physics/index.js";

const vanishingAt = (roots: readonly number[], t: Field): Field =>
  roots.map((root) => subtract(t, constantField(root))).reduce(multiply);

const stateOf = (value: Field): State => ({
  value,
  gradient: gradientFrom(triple((m) => derivative(value, KERNEL_CONSTANTS.LOCAL_ROW + m))),
});

/** For each axis: the residual against vₘ, a(L, vₘ) and a(L, L); and last the solution's own energy. */
export function bubbleIntegrands(law: Law, degree: number): Field[] {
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

/** A cell's squared error from those integrals. */
export function squaredError(integral: (n: number) => number): number {
  let total = 0;
  for (let n = 0; n < 9; n += 3) total += (integral(n) / integral(n + 1)) ** 2 * integral(n + 2);
  return total;
}
