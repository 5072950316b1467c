import { asRegion, regionsOf, type Region, type Solid } from "../../stages/geometry/index.js";
import { didYouMean, invalidInput, orThrow, raise, range } from "../../stages/numerics/index.js";

/** `all`, or some of a file's solids by their numbers from 1 or their names. */
export type SolidChoice = number | string | readonly (number | string)[];

/** What to take from a file. */
export interface Selection {
  readonly solid?: SolidChoice;
  /** Whether to tell the file's regions apart even where `solid` is a number or left out. */
  readonly regions?: boolean;
}

const MOST_LISTED = 20;

/** Interfaces change blocks and unknowns, so a file is read as one material unless more is asked for. */
export const wantsRegions = ({ solid, regions = false }: Selection): boolean =>
  regions || (solid !== undefined && typeof solid !== "number");

export function checkChoice(solid: unknown): void {
  const isOne = (one: unknown): boolean =>
    typeof one === "string" ? one !== "" : Number.isInteger(one) && (one as number) >= 1;
  if (solid === undefined || (Array.isArray(solid) ? solid.length > 0 && solid.every(isOne) : isOne(solid)))
    return;
  const expected = 'a whole number from 1, a name, a list of those, or "all"';
  raise(invalidInput("solid", solid, `Expected ${expected}, but found ${JSON.stringify(solid)}.`));
}

/** The indices of the chosen solids, in the file's order. With no choice there must be just one. */
export function pickSolids(
  solids: readonly Region[],
  choice: SolidChoice | undefined,
  describe: (index: number) => string,
): number[] {
  checkChoice(choice);
  const all = range(solids.length);
  if (choice === "all" || (choice === undefined && all.length === 1)) return all;
  const count = `${all.length} solid${all.length === 1 ? "" : "s"}`;
  const namesOf = (n: number): string[] =>
    [solids[n].name, ...(solids[n].aliases ?? [])].map((name) => name.normalize());
  const refuse = (fault: string): never => {
    const list = all.slice(0, MOST_LISTED).map((n) => {
      const { name } = solids[n];
      return `\n  ${n + 1}: ${describe(n)}${name === `solid${n + 1}` ? "" : `, "${name}"`}`;
    });
    if (all.length > MOST_LISTED) list.push(`\n  and ${all.length - MOST_LISTED} more`);
    const remedy = 'Take them together with "solid: all", or pick by number or name, as in "solid: 1":';
    return raise(invalidInput("solid", choice, `${fault} ${remedy}${list.join("")}`));
  };
  const chosen = [choice ?? refuse(`The file has ${count}.`)].flat().flatMap((one) => {
    const text = String(one).normalize();
    const numbered = all.filter((n) => String(n + 1) === text);
    const named = all.filter((n) => namesOf(n).includes(text));
    // Parts often have numbers for names.
    const found = (typeof one === "number" ? [numbered, named] : [named, numbered]).find(
      ({ length }) => length,
    );
    return (
      found ??
      refuse(
        typeof one === "number"
          ? `There is no solid ${one}: the file has ${count}.`
          : `There is no solid "${one}" among the file's ${count}.${didYouMean(text, ["all", ...all.flatMap(namesOf)])}`,
      )
    );
  });
  return all.filter((n) => chosen.includes(n));
}

/** For a file that knows of no regions: a choice can only mean the whole of it. */
export function asOneSolid(solid: Solid, { solid: choice }: Selection): Solid {
  if (choice === undefined) return solid;
  pickSolids(regionsOf(solid), choice, () => "all of the file");
  return orThrow(asRegion(regionsOf(solid)[0].name)(solid));
}
