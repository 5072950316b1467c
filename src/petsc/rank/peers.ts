import { streamedSystem, type LinearSystem } from "../../../stages/assembly/index.js";
import { invalidInput, raise, type Parts } from "../../../stages/numerics/index.js";
import {
  completeRule,
  FALLBACK,
  judgeSolve,
  refuseOverflow,
  solutionFrom,
  type Outcome,
  type Solution,
  type StoppingRule,
} from "../../../stages/solve/index.js";
import { machineEngine, type MachineOptions } from "../../threads/index.js";
import type { Channel } from "./channel.js";

// What a rank does together with the others. ../driver/service.py answers these requests.

type Reply =
  | { readonly kind: "iteration" }
  | { readonly kind: "solved"; readonly outcome: Outcome | "overflow"; readonly reason: string };

/** Unknowns are numbered in 32 bits. */
const MOST_UNKNOWNS = 2 ** 31 - 1;

export function allReduce({ send, receive }: Channel): Parts {
  const reduce = (how: "sum" | "min", values: readonly number[]): number[] => {
    send({ kind: "reduce", how }, Float64Array.from(values));
    return Array.from(receive()[1]);
  };
  return { sum: (values) => reduce("sum", values), least: (values) => reduce("min", values) };
}

/** A part's unknowns inside blocks are one range, so two plain arrays serve as the map. */
function byUnknown(
  unknowns: Readonly<Int32Array>,
  values: Float64Array,
  skinCount: number,
): (unknown: number) => number {
  const firstInside = unknowns.find((unknown) => unknown >= skinCount) ?? skinCount;
  const placeOf = (unknown: number): number =>
    unknown < skinCount ? unknown : unknown - firstInside + skinCount;
  const table = new Float64Array(skinCount + unknowns.length);
  unknowns.forEach((unknown, row) => (table[placeOf(unknown)] = values[row]));
  return (unknown) => table[placeOf(unknown)];
}

/** Stage 7 by PETSc, on the sum of all ranks' shares. Raises on failure. */
export function solveTogether(
  channel: Channel,
  system: LinearSystem,
  options: StoppingRule & MachineOptions,
): Solution {
  const { dofs, numbering } = system.problem.basis;
  if (dofs > MOST_UNKNOWNS)
    raise(
      invalidInput(
        "mesh.divisions",
        dofs,
        `the mesh has ${dofs} unknowns, and the limit is ${MOST_UNKNOWNS}: use fewer divisions`,
      ),
    );
  const { tolerance, maxIterations } = completeRule(options);
  const engine = machineEngine({ ...options, parts: allReduce(channel) });
  const { unknowns, batches } = streamedSystem(system, { engine });
  for (const { rowStart, columns, values, rhs } of batches())
    channel.send({ kind: "rows" }, rowStart, columns, values, rhs);
  const task = {
    definite: system.definite,
    floating: system.problem.floating,
    tolerance,
    most_iterations: maxIterations,
    small: dofs <= FALLBACK.unknowns,
    convective: system.survey.peclet > 1,
    patience: FALLBACK.after,
  };
  channel.send({ kind: "solve", dofs, task }, unknowns);

  for (;;) {
    const [reply, residuals, values] = channel.receive<Reply>();
    if (reply.kind === "iteration") {
      const fraction = Math.max(0, Math.min(1, Math.log(residuals[0]) / Math.log(tolerance)));
      options.onProgress?.({ phase: "solve", fraction });
      continue;
    }
    const { outcome, reason } = reply;
    if (outcome === "overflow") return refuseOverflow(Infinity);
    const cause = reason && `PETSc: ${reason}`;
    const { solver, warnings } = judgeSolve(system, options, { history: [...residuals], outcome, cause });
    const valueOf = byUnknown(unknowns, values, numbering.skinCount);
    return {
      ...solutionFrom(system, valueOf, solver, { engine }),
      warnings,
    };
  }
}
