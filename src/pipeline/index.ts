export { solveProblem, type Answer, type SolveOptions } from "./solve-problem.js";
export * from "./stages.js";
export type { StudyLevel } from "./study-level.js";
export * from "./study-problem.js";
export type { Summary } from "./summary.js";
