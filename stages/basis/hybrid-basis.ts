import { cellCounts, type HybridMesh } from "../hybrid-mesh/index.js";
import { entries, view, type ReadonlyArrayView } from "../numerics/index.js";
import { numberUnknowns, type Numbering } from "./numbering.js";
import { NO_UNKNOWN, slotUnknowns } from "./slot-unknowns.js";

/** The continuous space on a mesh: slots that hold the same unknown always hold the same value. */
export interface HybridBasis {
  readonly mesh: HybridMesh;
  /** Of the whole solid, Dirichlet ones included. */
  readonly dofs: number;
  readonly numbering: Numbering;
  /** For each slot, its unknown or `NO_UNKNOWN`. */
  readonly unknowns: Readonly<Int32Array>;
}

/** Stage 4: numbers the nodes and spline coefficients, so that blocks and patches share those where they meet. */
export const hybridBasis =
  () =>
  (mesh: HybridMesh): HybridBasis => {
    const numbering = numberUnknowns(mesh.solid, cellCounts(mesh.solid), !mesh.faceted);
    return { mesh, dofs: numbering.count, numbering, unknowns: slotUnknowns(mesh, numbering) };
  };

/** The field whose unknowns have these values. */
export const fieldFrom = (
  { unknowns }: HybridBasis,
  valueOf: (unknown: number) => number,
): ReadonlyArrayView =>
  view(Float64Array.from(unknowns, (unknown) => (unknown === NO_UNKNOWN ? 0 : valueOf(unknown))));

/** A field's value for each unknown. */
export function unknownsOf({ dofs, unknowns }: HybridBasis, field: ReadonlyArrayView): ReadonlyArrayView {
  const values = new Float64Array(dofs);
  entries(field).forEach((value, slot) => {
    if (unknowns[slot] !== NO_UNKNOWN) values[unknowns[slot]] = value;
  });
  return view(values);
}
