export { solutionFrom, type Solution, type SolverReport } from "./solution.js";
export * from "./solve.js";
