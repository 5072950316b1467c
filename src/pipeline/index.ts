export type { Share } from "./share.js";
export {
  prepareProblem,
  solveAsAsked,
  solveProblem,
  type PreparedProblem,
  type Answer,
  type SolveOptions,
} from "./solve-problem.js";
export * from "./stages.js";
export type { StudyLevel } from "./study-level.js";
export * from "./study-problem.js";
export type { Summary } from "./summary.js";
export type { Frame, Moment } from "./history.js";
export * from "./modes-problem.js";
