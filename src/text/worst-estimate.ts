import type { Moment } from "../pipeline/history.js";

/** The output after the start at which the mesh's relative error is estimated to be greatest. */
export const worstEstimate = (
  history: readonly Moment[],
): { readonly time: number; readonly relative: number } | undefined =>
  history
    .flatMap(({ time, estimate }) => (estimate && time > 0 ? [{ time, relative: estimate.relative }] : []))
    .sort((a, b) => b.relative - a.relative)
    .at(0);
