import { invalidInput, raise } from "../../stages/numerics/index.js";
import { checkAccuracy } from "./accuracy.js";
import type { Answer, PreparedProblem, RunOptions } from "./solve-problem.js";
import type { Stopwatch } from "./stopwatch.js";

/** What adaptive refinement adds to a summary. */
export interface AdaptiveSummary {
  readonly passes?: readonly { readonly dofs: number; readonly degree: number; readonly estimate: number }[];
}

/** Reaches an accuracy by local refinement. Raises on failure. */
export function solveAdaptively(
  _problem: PreparedProblem,
  accuracy: number = 0.01,
  _options: RunOptions,
  _watch: Stopwatch,
): Answer {
  checkAccuracy(accuracy);
  return raise(invalidInput("mesh.adapt", true, "local refinement is not available: use mesh.accuracy"));
}
