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

type Rows = readonly (readonly string[])[];

/** A table with a column of changes after each of its last columns. A row's changes are those of its last cells. */
export function withChanges([head, ...rows]: Rows, changes?: readonly (readonly number[])[]): Rows {
  const width = Math.max(0, ...(changes ?? []).map(({ length }) => length));
  const widened = (row: readonly string[], beside: (fromEnd: number) => string): string[] =>
    row.flatMap((cell, n) => (row.length - n > width ? [cell] : [cell, beside(n - row.length)]));
  return [
    widened(head, () => "change"),
    ...rows.map((row, n) =>
      widened(row, (fromEnd) => {
        const own = changes?.[n].at(fromEnd);
        return own === undefined ? "" : change(own);
      }),
    ),
  ];
}
