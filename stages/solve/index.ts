export type { Outcome } from "./iterate.js";
export { solutionFrom, type Solution, type SolverReport } from "./solution.js";
export * from "./solve.js";
export * from "./verdict.js";
