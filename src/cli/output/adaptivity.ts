import type { Summary } from "../../pipeline/index.js";
import { count, figure, table } from "./table.js";

/** An estimate above this gets advice. */
const COARSE = 0.05;

export const describePasses = ({ passes }: Pick<Summary, "passes">): string[] =>
  passes
    ? table([
        ["pass", "degree", "unknowns", "estimate"],
        ...passes.map(({ degree, dofs, estimate }, n) => [
          String(n + 1),
          String(degree),
          count(dofs),
          `${figure(100 * estimate, 2)} %`,
        ]),
      ])
    : [];

/** How much a result moved in the last pass. */
export const change = (difference: number): string => `${difference > 0 ? "+" : ""}${figure(difference, 2)}`;

/** How to do better, where the mesh was not chosen for an accuracy and leaves a large error. */
export function adviceOn({
  estimate,
  accuracy,
  history,
}: Pick<Summary, "estimate" | "accuracy" | "history">): string | undefined {
  if (accuracy || !estimate || !(estimate.relative > COARSE)) return undefined;
  return history
    ? "for a smaller error, raise --degree or --divisions"
    : "for a smaller error, add --adapt: it refines to 1 %, or to what --accuracy says";
}
