import { NO_UNKNOWN, type HybridBasis } from "../../../stages/basis/index.js";

export const NO_POINT = -1;

/** The first points of a file: the grids' nodes that have an unknown, once each however many blocks share them. */
export interface Nodes {
  /** A slot of each point. */
  readonly slots: Readonly<Int32Array>;
  /** For each slot, its point or `NO_POINT`. */
  readonly points: Readonly<Int32Array>;
}

export function numberNodes({ mesh, unknowns, numbering }: HybridBasis): Nodes {
  const points = new Int32Array(mesh.slots).fill(NO_POINT);
  const slots = new Int32Array(mesh.slots);
  const shared = new Int32Array(numbering.skinCount).fill(NO_POINT);
  let count = 0;
  for (const { offset, end, traces } of mesh.grids)
    for (let slot = offset, stop = traces[0]?.offset ?? end; slot < stop; slot++) {
      const unknown = unknowns[slot];
      if (unknown === NO_UNKNOWN) continue;
      const onSkin = unknown < shared.length;
      if (onSkin && shared[unknown] !== NO_POINT) points[slot] = shared[unknown];
      else {
        if (onSkin) shared[unknown] = count;
        points[slot] = count;
        slots[count++] = slot;
      }
    }
  return { slots: slots.subarray(0, count), points };
}
