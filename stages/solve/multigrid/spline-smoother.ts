import type { StencilMatrix } from "../../assembly/index.js";
import type { Trace } from "../../hybrid-mesh/index.js";
import { NO_ADDRESS, type Address, type Machine } from "../../numerics/index.js";
import { groupTasks } from "../skin.js";
import { splineLine, type SplineLine } from "./spline-line.js";

/** Smooths the spline coefficients, which a diagonal cannot. */
export interface SplineSmoother {
  /** For each group, one of its slots on a live trace, or 0. */
  readonly traceSlots: Address;
  /** Where a step's pass over the groups leaves those groups' values; their residuals stay in the vector. */
  readonly pending: Address;
  /** Finishes the step on those groups. */
  readonly apply: (vector: Address, step: number) => void;
}

function loadLine(machine: Machine, { extensions, relief, factor }: SplineLine, degree: number): Address {
  const upload = (values: Float64Array): Address => machine.upload(Float32Array.from(values));
  const [fromStart, fromEnd] = extensions.map(upload);
  return machine.record("Line", { size: relief.length, degree, fromStart, fromEnd, factor: upload(factor) });
}

/**
 * Inverts the tensor model of `SplineLine` on each trace, in the passes of kernels/splines.ts. `diagonals` has each
 * group's diagonal entry. The groups that this smoother takes over get 0 in `inverses`.
 */
export function tensorSplineSmoother(
  machine: Machine,
  operator: StencilMatrix,
  traces: readonly Trace[],
  skin: Address,
  diagonals: Address,
  inverses: Address,
): SplineSmoother {
  const { groups, layout } = operator;
  const lines = new Map<string, { address: Address; relief: readonly number[] }>();
  const linesOf = traces.map(({ nurbs, spans }) =>
    nurbs.spaces.map((space, parameter) => {
      const key = space.knots.join();
      let found = lines.get(key);
      if (!found) {
        const line = splineLine(space, spans[parameter]);
        lines.set(key, (found = { address: loadLine(machine, line, space.degree), relief: line.relief }));
      }
      return found;
    }),
  );

  const groupOf = machine.i32(groups.ofSlot, layout.slots);
  const diagonal = machine.f32(diagonals, groups.count);
  const inverse = machine.f32(inverses, groups.count);
  const slotOf = new Int32Array(groups.count);
  const scales = new Float32Array(groups.count);
  const poles = new Set<number>();
  traces.forEach(({ offset }, t) => {
    const [rows, columns = [1]] = linesOf[t].map(({ relief }) => relief);
    for (let r = 0, slot = offset; r < rows.length; r++)
      for (let s = 0; s < columns.length; s++, slot++) {
        const group = groupOf[slot];
        // A pole's one unknown fills a whole row of a net, which no tensor product describes: it keeps its diagonal.
        if ((s > 0 && groupOf[slot - 1] === group) || (r > 0 && groupOf[slot - columns.length] === group))
          poles.add(group);
        slotOf[group] = slot;
        if (inverse[group] > 0) scales[group] = 1 / Math.sqrt(diagonal[group] * rows[r] * columns[s]);
      }
  });
  for (const pole of poles) scales[pole] = 0;
  scales.forEach((scale, group) => {
    if (scale > 0) inverse[group] = 0;
  });

  const nets = machine.records(
    "Net",
    traces.map(({ offset }, t) => ({
      offset,
      rows: linesOf[t][0].address,
      columns: linesOf[t][1]?.address ?? NO_ADDRESS,
    })),
  );
  const [traceSlots, groupScales, pending] = [
    machine.upload(slotOf),
    machine.upload(scales),
    machine.allocate(4 * groups.count),
  ];
  const tasks = groupTasks(groups.count);
  const apply = (vector: Address, step: number): void => {
    machine.run("gatherToEnds", traces.length, { nets, residual: vector });
    machine.run("shareSplineResiduals", tasks, { skin, traceSlots, scales: groupScales, residual: vector });
    machine.run("solveOnNets", traces.length, { nets, groupOf: groups.ofSlot, scales: groupScales, vector });
    machine.run("updateSplines", tasks, { skin, traceSlots, pending, vector, step });
  };
  return { traceSlots, apply, pending };
}
