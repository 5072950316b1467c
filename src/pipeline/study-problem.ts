import { observedRates, type ErrorNorms } from "../../stages/error-estimation/index.js";
import { refuseOversized } from "../../stages/knot-insertion/index.js";
import { attempt, invalidInput, raise, type Result } from "../../stages/numerics/index.js";
import type { Problem } from "../problem/index.js";
import { memoryLimit, type MachineOptions } from "../threads/index.js";
import { prepareProblem, refinementOf, solvePrepared } from "./solve-problem.js";

export interface StudyLevel {
  readonly divisions: number;
  readonly dofs: number;
  readonly errors?: ErrorNorms;
  /** From the level before; the first has none. */
  readonly rates?: ErrorNorms;
}

export interface Study {
  /** What `nefem study --json` prints. */
  readonly summary: { readonly format: 1; readonly levels: readonly StudyLevel[] };
  readonly warnings: readonly string[];
}

/** Solves at each number of divisions, and gives the errors with their observed rates. */
export const studyProblem = (
  given: Problem,
  divisions: readonly number[],
  machine: MachineOptions = {},
): Result<Study> =>
  attempt(() => {
    const problem = prepareProblem(given);
    if (divisions.length === 0 || new Set(divisions).size < divisions.length)
      raise(invalidInput("divisions", divisions, "give at least one number of divisions, and each once"));
    if (problem.exact === undefined)
      raise(invalidInput("exact", undefined, "a study measures errors against a known solution: add it"));
    refuseOversized(problem.geometry, Math.max(...divisions), {
      ...refinementOf(problem),
      memoryLimit: memoryLimit(),
    });
    const warnings: string[] = [];
    const levels: StudyLevel[] = [];
    for (const count of divisions) {
      const answer = solvePrepared(problem, refinementOf(problem, count), machine);
      const { dofs, errors } = answer.summary;
      const before = levels.at(-1);
      const rates =
        before?.errors &&
        errors &&
        observedRates({ ...before, errors: before.errors }, { divisions: count, errors });
      levels.push({ divisions: count, dofs, errors, ...(rates && { rates }) });
      warnings.push(...answer.warnings.map((warning) => `at ${count} divisions, ${warning}`));
    }
    return { summary: { format: 1, levels }, warnings };
  });
