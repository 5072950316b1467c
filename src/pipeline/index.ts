export { solveProblem, type Answer } from "./solve-problem.js";
export * from "./stages.js";
export * from "./study-problem.js";
export type { Summary } from "./summary.js";
