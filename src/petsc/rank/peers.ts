import { spansOf, streamedSystem, type LinearSystem } from "../../../stages/assembly/index.js";
import { invalidInput, raise, type Address, type Parts } from "../../../stages/numerics/index.js";
import { FALLBACK, type Corrector, type Outcome, type VectorSpace } from "../../../stages/solve/index.js";
import type { Channel } from "./channel.js";

// What a rank does together with the others. ../driver/service.py answers these requests.

type Reply =
  | { readonly kind: "iteration" }
  | { readonly kind: "solved"; readonly outcome: Outcome; readonly reason: string };

/** Unknowns are numbered in 32 bits. */
const MOST_UNKNOWNS = 2 ** 31 - 1;

export function allReduce({ send, receive }: Channel): Parts {
  const reduce = (how: "sum" | "min", values: readonly number[]): number[] => {
    send({ kind: "reduce", how }, Float64Array.from(values));
    return Array.from(receive()[1]);
  };
  return { sum: (values) => reduce("sum", values), least: (values) => reduce("min", values) };
}

/** Hands PETSc this rank's share of the matrix, and returns the row of each slot. */
function sendMatrix({ send }: Channel, space: VectorSpace, system: LinearSystem): Readonly<Int32Array> {
  const { dofs } = system.problem.basis;
  if (dofs > MOST_UNKNOWNS)
    raise(
      invalidInput(
        "mesh.divisions",
        dofs,
        `the mesh has ${dofs} unknowns, and the limit is ${MOST_UNKNOWNS}: use fewer divisions`,
      ),
    );
  const { unknowns, rowOf, batches } = streamedSystem(system, (use) =>
    space.machine.scoped(() => use(space.machine)),
  );
  for (const { rowStart, columns, values } of batches()) send({ kind: "rows" }, rowStart, columns, values);
  const traits = {
    definite: system.definite,
    floating: system.problem.floatingBodies.length,
    small: dofs <= FALLBACK.unknowns,
    convective: system.survey.peclet > 1,
    patience: FALLBACK.after,
  };
  const bodies = new Int32Array(unknowns.length).fill(-1);
  system.problem.floatingBodies.forEach((body, n) => {
    for (const [from, to] of spansOf(system.problem, body))
      for (const row of rowOf.subarray(from, to)) if (row >= 0) bodies[row] = n;
  });
  send({ kind: "matrix", dofs, traits }, unknowns, bodies);
  return rowOf;
}

/** PETSc as the linear solver of stage 7, on the sum of all ranks' shares. */
export const petscCorrector =
  (channel: Channel) =>
  (space: VectorSpace, system: LinearSystem): Corrector => {
    const rowOf = sendMatrix(channel, space, system);
    const rows = 1 + rowOf.reduce((a, b) => Math.max(a, b), -1);
    const slotsOf = (vector: Address): Float64Array => space.machine.f64(vector, space.slots);
    const ask = (header: Parameters<Channel["send"]>[0], r: Address): void => {
      const [shares, byRow] = [slotsOf(r), new Float64Array(rows)];
      for (let slot = 0; slot < shares.length; slot++)
        if (rowOf[slot] >= 0) byRow[rowOf[slot]] += shares[slot];
      channel.send(header, byRow);
    };
    const fill = (vector: Address, byRow: Readonly<Float64Array>, once: boolean): void => {
      const [values, left] = [slotsOf(vector), byRow.slice()];
      for (let slot = 0; slot < values.length; slot++) {
        values[slot] = rowOf[slot] >= 0 ? left[rowOf[slot]] : 0;
        if (once && rowOf[slot] >= 0) left[rowOf[slot]] = 0;
      }
    };
    return {
      exchange: (r): void => {
        ask({ kind: "exchange" }, r);
        fill(r, channel.receive()[1], true);
      },
      errorFrom: (r): number => {
        ask({ kind: "error" }, r);
        return channel.receive()[1][0];
      },
      correct: ({ r, d, tolerance, mostIterations, onIteration }): ReturnType<Corrector["correct"]> => {
        ask({ kind: "correct", tolerance, mostIterations }, r);
        for (;;) {
          const [reply, history, values] = channel.receive<Reply>();
          if (reply.kind === "solved") {
            fill(d, values, false);
            return {
              history: [...history],
              outcome: reply.outcome,
              cause: reply.reason && `PETSc: ${reply.reason}`,
            };
          }
          onIteration?.(history[0]);
        }
      },
    };
  };
