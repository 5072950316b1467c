import type { Coefficient, Parameters } from "../fields/index.js";

/** −div(K∇u) + β·∇u + cu = f. */
export interface Equation {
  /** K: a scalar, or a symmetric 3 × 3 matrix. The default is 1. */
  readonly diffusion?: Coefficient | readonly (readonly Coefficient[])[];
  /** β: three entries. */
  readonly convection?: readonly Coefficient[];
  /** c. */
  readonly reaction?: Coefficient;
  /** f. If there is an exact solution, the default is derived from it. */
  readonly source?: Coefficient;
}

/** A known solution. An expression is differentiated for you; a plain function comes with its gradient. */
export type Exact =
  | number
  | string
  | { readonly value: Coefficient; readonly gradient: readonly Coefficient[]; readonly source?: Coefficient };

/** One selector and one condition. Data may use the outward normal, or be the word `exact`. */
export interface BoundaryEntry {
  /** A face's name, several, or `all`. */
  readonly on?: string | readonly string[];
  /** Selects the faces on which this condition on x, y and z holds throughout. */
  readonly where?: string | ((x: number, y: number, z: number) => boolean);
  /** u = g. */
  readonly dirichlet?: Coefficient;
  /** K∇u·n = g. */
  readonly neumann?: Coefficient;
  /** K∇u·n + coefficient·u = value. */
  readonly robin?: { readonly coefficient: Coefficient; readonly value: Coefficient };
}

export interface BoundaryValueProblem extends Equation {
  readonly parameters?: Parameters;
  /** The first entry that selects a face wins; a face without one is insulated. */
  readonly boundary?: readonly BoundaryEntry[];
  readonly exact?: Exact;
}
