import type { Preconditioner } from "./multigrid/cycle.js";
import type { VectorSpace } from "./vector-space.js";

/** One run of a Krylov method, from a true residual. */
export interface Run {
  readonly space: VectorSpace;
  readonly preconditioner: Preconditioner;
  /** Improved in place. */
  readonly x: number;
  /** b − Ax, which may be overwritten, and its norm. */
  readonly r: number;
  readonly size: number;
  /** Told each iteration's estimate of ‖r‖; says whether to go on. */
  readonly proceed: (size: number) => boolean;
}

export type KrylovMethod = (run: Run) => void;
