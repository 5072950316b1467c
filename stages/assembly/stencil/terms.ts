import { batchFunction } from "../../fields/index.js";
import type { BatchFunction } from "../../numerics/index.js";
import type { Audit } from "./audit.js";
import type { Condition } from "../boundary-conditions.js";
import { blameCoefficient } from "../coefficient-checks.js";
import { blameCondition } from "../integrals.js";
import { diffusionRows, type WeakForm } from "../weak-form.js";

/** An integrand for the kernels: its coefficients, the load first, and which rows hold what. */
export interface Terms {
  readonly coefficients: BatchFunction;
  /** The record `Rows` of kernels/coefficients.ts: the numbers of all rows and of K's, then c's row and β's, or 0. */
  readonly rows: readonly [number, number, number, number];
  /** Raises the error for a point that a kernel found at fault. */
  readonly blame: (fault: NonNullable<Audit["fault"]>) => void;
}

export function volumeTerms(form: WeakForm): Terms {
  const { source, reaction, convection } = form;
  const diffusion = diffusionRows(form.diffusion);
  const fields = [source, ...diffusion, ...(reaction ? [reaction] : []), ...(convection ?? [])];
  return {
    coefficients: batchFunction(fields),
    rows: [
      fields.length,
      diffusion.length,
      reaction ? 1 + diffusion.length : 0,
      convection ? fields.length - 3 : 0,
    ],
    blame: ({ position }) => blameCoefficient(form, position),
  };
}

export const sideTerms = (condition: Condition): Terms => ({
  coefficients: batchFunction([condition.value, condition.coefficient]),
  rows: [2, 0, 1, 0],
  blame: blameCondition(condition),
});
