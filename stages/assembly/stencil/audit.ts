import { triple, type Point } from "../../numerics/index.js";

/** What the assembly kernels saw of the coefficients; the record is that of kernels/coefficients.ts. */
export interface Audit {
  /** The first point with a coefficient that is not finite, or a K that is not positive definite. */
  readonly fault?: { readonly position: Point; readonly normal: Point };
  /** ∫|f| or ∫|g|. */
  readonly absoluteLoad: number;
  /** Whether the coefficient of u is anywhere negative, and anywhere not zero. */
  readonly negative: boolean;
  readonly anchored: boolean;
}

export const AUDIT_FIELDS = 10;

export function readAudit(reports: Readonly<Float64Array>): Audit {
  let fault: Audit["fault"];
  let [absoluteLoad, negative, anchored] = [0, false, false];
  for (let at = 0; at < reports.length; at += AUDIT_FIELDS) {
    if (reports[at] === 1)
      fault ??= { position: triple((c) => reports[at + 1 + c]), normal: triple((c) => reports[at + 4 + c]) };
    absoluteLoad += reports[at + 7];
    negative ||= reports[at + 8] === 1;
    anchored ||= reports[at + 9] === 1;
  }
  return { fault, absoluteLoad, negative, anchored };
}
