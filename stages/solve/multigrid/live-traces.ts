import type { StencilMatrix } from "../../assembly/index.js";
import type { Trace } from "../../hybrid-mesh/index.js";
import type { Machine } from "../../numerics/index.js";

/** The traces with an unknown that is not prescribed. */
export function liveTraces(machine: Machine, { layout, groups }: StencilMatrix): Trace[] {
  const groupOf = machine.i32(groups.ofSlot, layout.slots);
  const fixed = machine.i32(groups.fixed, groups.count);
  return layout.grids
    .flatMap(({ traces }) => traces)
    .filter(({ offset, nurbs }) =>
      groupOf.subarray(offset, offset + nurbs.weights.size).some((group) => !fixed[group]),
    );
}
