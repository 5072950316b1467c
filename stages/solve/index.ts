export type * from "./corrector.js";
export type { Outcome } from "./iterate.js";
export { FALLBACK } from "./krylov-corrector.js";
export { lowered, solutionFrom, type Solution, type SolverReport } from "./solution.js";
export * from "./solve.js";
export { VectorSpace } from "./vector-space.js";
export { completeRule, type StoppingRule } from "./verdict.js";
export { krylovCorrector } from "./krylov-corrector.js";
export { lifted, Residuals } from "./residuals.js";
