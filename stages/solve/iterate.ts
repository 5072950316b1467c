import type { Address } from "../numerics/index.js";
import type { KrylovMethod, Preconditioner } from "./krylov.js";
import type { VectorSpace } from "./vector-space.js";

/** A solve in progress, on vectors in the machine's memory. */
export interface Iteration {
  readonly space: VectorSpace;
  readonly b: Address;
  readonly x: Address;
  /** The true residual, between runs. */
  readonly r: Address;
  readonly initial: number;
  readonly tolerance: number;
  /** The relative residual after each iteration; the last is always the true one. */
  readonly history: number[];
  readonly onIteration?: (ratio: number) => void;
  lastStep?: number;
}

/** `round-off`: the method reckons that it is done, but the true residual no longer follows. */
export type Outcome = "converged" | "round-off" | "stalled";

/** Restarts a method from the true residual until that is small enough, stops falling, or the iterations run out. */
export function iterate(
  state: Iteration,
  method: KrylovMethod,
  preconditioner: Preconditioner,
  mostIterations: number,
): Outcome {
  const { space, b, x, r, initial, tolerance, history } = state;
  const proceed = (size: number, step?: number): boolean => {
    history.push(size / initial);
    state.lastStep = step;
    state.onIteration?.(size / initial);
    return size > tolerance * initial && history.length <= mostIterations;
  };
  for (;;) {
    const before = history[history.length - 1];
    space.machine.scoped(() => method({ space, preconditioner, x, r, size: before * initial, proceed }));
    const reckoned = history[history.length - 1];
    space.residual(b, x, r);
    const after = (history[history.length - 1] = space.norm(r) / initial);
    if (after <= tolerance) return "converged";
    if (reckoned <= tolerance && after > before / 2) return "round-off";
    if (!(after < 0.9 * before) || history.length > mostIterations) return "stalled";
  }
}
