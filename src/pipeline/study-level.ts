import type { ErrorNorms } from "../../stages/error-estimation/index.js";
import type { Summary } from "./summary.js";

export type Measure = keyof ErrorNorms | "estimate";

export interface StudyLevel extends Pick<Summary, "divisions" | "dofs" | "errors" | "estimate"> {
  /**
   * From the level before; the first has none, nor has an error of zero. Without an exact solution, `energy` is
   * the estimate's rate too.
   */
  readonly rates?: Readonly<Partial<Record<Measure, number>>>;
}

export const MEASURE_TITLES: Readonly<Record<Measure, string>> = {
  l2: "L2 error",
  h1: "H1 error",
  energy: "energy error",
  estimate: "energy estimate",
};

/** The measures that a study's levels have. */
export const measuresOf = ([{ errors, estimate }]: readonly StudyLevel[]): Measure[] => [
  ...(errors ? (["l2", "h1", "energy"] as const) : []),
  ...(estimate ? (["estimate"] as const) : []),
];

export const measureAt = ({ errors, estimate }: StudyLevel, measure: Measure): number =>
  (measure === "estimate" ? estimate?.energy : errors?.[measure]) ?? NaN;
