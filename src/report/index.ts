import type { Assessment } from "../../stages/error-estimation/index.js";
import type { Solid } from "../../stages/geometry/index.js";
import { invalidInput, raise, type Result } from "../../stages/numerics/index.js";
import { writeWhole } from "../output/index.js";
import type { Answer } from "../pipeline/index.js";
import { summarise } from "../pipeline/summary.js";
import type { Reported } from "./solution-page.js";

export interface ReportOptions {
  /** The page's heading. */
  readonly title?: string;
}

/** What `solveProblem` or `estimateError` gives, or a solid before any solve. */
export type ReportSubject = Answer | Assessment | Solid;

const NO_TIME = { mesh: 0, assemble: 0, solve: 0, errors: 0, total: 0 };

function reported(subject: Answer | Assessment): Reported {
  const { solution } = subject;
  if (solution.problem.basis.mesh.partial)
    raise(
      invalidInput(
        "report",
        "part",
        "a report needs the whole mesh, and this is a part of one: write a VTU file",
      ),
    );
  if ("summary" in subject) return subject;
  return {
    solution,
    warnings: solution.warnings,
    summary: { ...summarise(subject, NO_TIME), seconds: undefined },
  };
}

/** A page that needs no network. The viewer and the charts are loaded only here. */
export async function* reportContent(
  subject: ReportSubject,
  { title }: ReportOptions = {},
): AsyncGenerator<string> {
  yield "blocks" in subject
    ? (await import("./solid-page.js")).solidPage(subject, title ?? "Solid")
    : (await import("./solution-page.js")).solutionPage(reported(subject), title ?? "Solution");
}

/** Writes a page with a 3D view and the results, or with a solid's named faces, whole or not at all. */
export const writeReport = (
  path: string,
  subject: ReportSubject,
  options?: ReportOptions,
): Promise<Result<void>> => writeWhole([{ path, content: reportContent(subject, options) }]);
