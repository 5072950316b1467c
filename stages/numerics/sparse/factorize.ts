import { dissect } from "./dissection.js";
import type { SparseMatrix } from "./matrix.js";
import { factorPanels, type Panel } from "./multifrontal.js";

export interface Factorization {
  /** A⁻¹·rhs, as a new array. */
  readonly solve: (rhs: Readonly<Float64Array>) => Float64Array;
}

/** x ← D⁻¹L⁻¹x for one panel. */
function forward({ unknowns, pivots, lower }: Panel, x: Float64Array, solved: Float64Array): void {
  for (let i = 0; i < unknowns.length; i++) {
    let value = x[unknowns[i]];
    for (let p = 0, row = i * pivots, end = Math.min(i, pivots); p < end; p++)
      value -= lower[row + p] * solved[p];
    solved[i] = value;
    x[unknowns[i]] = i < pivots ? value / lower[i * pivots + i] : value;
  }
}

/** x ← U⁻¹x for one panel. */
function backward({ unknowns, pivots, upper }: Panel, x: Float64Array, sums: Float64Array): void {
  sums.fill(0, 0, unknowns.length);
  for (let i = unknowns.length - 1; i >= 0; i--) {
    const value = (x[unknowns[i]] -= sums[i]);
    for (let p = 0, row = i * pivots, end = Math.min(i, pivots); p < end; p++)
      sums[p] += upper[row + p] * value;
  }
}

/**
 * A sparse direct solver: A = L·D·U in nested-dissection order, with U = Lᵀ if `symmetric`.
 * It does not exchange rows. A pivot below 1e-10 of its row's largest entry becomes 1e-8 of that entry, so a
 * singular or badly indefinite matrix gives the factors of a nearby one, which serve as a preconditioner.
 */
export function factorize(
  matrix: SparseMatrix,
  { symmetric }: { readonly symmetric: boolean },
): Factorization {
  const panels = factorPanels(matrix, dissect(matrix), symmetric);
  const scratch = new Float64Array(matrix.size);
  return {
    solve(rhs) {
      const x = rhs.slice();
      for (const panel of panels) forward(panel, x, scratch);
      for (let i = panels.length - 1; i >= 0; i--) backward(panels[i], x, scratch);
      return x;
    },
  };
}
