import { readRecords, sum, type Point } from "../../numerics/index.js";

/** What the assembly kernels saw of the coefficients. */
export interface Audit {
  /** The first point with a coefficient that is not finite, or a K that is not positive definite. */
  readonly fault?: { readonly position: Point; readonly normal: Point };
  /** ∫|f| or ∫|g|. */
  readonly absoluteLoad: number;
  /** Whether the coefficient of u is anywhere negative, and anywhere not zero. */
  readonly negative: boolean;
  readonly anchored: boolean;
}

export function readAudit(reports: readonly Readonly<Float64Array>[]): Audit {
  const tasks = reports.flatMap((report) => readRecords("Audit", report));
  const at = tasks.find(({ faulty }) => faulty);
  return {
    fault: at && { position: [at.x, at.y, at.z], normal: [at.nx, at.ny, at.nz] },
    absoluteLoad: sum(tasks.map(({ absoluteLoad }) => absoluteLoad)),
    negative: tasks.some(({ negative }) => negative),
    anchored: tasks.some(({ anchored }) => anchored),
  };
}
