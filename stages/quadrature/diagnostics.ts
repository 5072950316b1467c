import type { MomentFit } from "./rule.js";

/** A residual above this is more than round-off. */
const SOLVED = 1e-9;

/** A fitted rule's diagnostics, with what follows from them. */
export function describeFit({ size, rank, residual, leastWeight }: MomentFit): string {
  const figures =
    `the quadrature rule's ${size.join(" × ")} moment system has rank ${rank}, ` +
    `residual ${residual.toExponential(1)} and least weight ${leastWeight.toPrecision(2)}`;
  const faults = [
    residual > SOLVED
      ? "The system has no solution, so the rule is not exact even on the element's functions"
      : "The rule meets its moments, but is not exact on gradients",
    ...(leastWeight < 0 ? ["a negative weight can make the matrix indefinite"] : []),
  ];
  return `${figures}. ${faults.join(", and ")}: gauss is the accurate choice`;
}
