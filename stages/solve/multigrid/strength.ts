import type { Survey } from "../../assembly/index.js";
import type { Chords } from "../../geometry/index.js";
import { range, sum, triple, type Triple } from "../../numerics/index.js";
import type { Layers } from "./coarsening.js";
import { TUNING } from "./tuning.js";

// A point smoother leaves errors that are smooth along the strongest couplings only, so only those can be coarsened.

/** What decides a level's coarsening. */
export interface Couplings {
  readonly chords: Chords;
  readonly survey: Survey;
  readonly layers: readonly Layers[];
}

/** A block's conductances on the finest mesh, as they are on this level: each falls with the square of the cells' length. */
const onLevel = (
  { chords, survey, layers }: Couplings,
  block: number,
  finest: Triple<number>,
): Triple<number> =>
  triple((axis) => {
    const { widths, flat } = layers[chords.of[block][axis].chord];
    return flat ? 0 : finest[axis] * (widths.length / survey.conductances[block][axis].length) ** 2;
  });

/** For each chord, its share of the strongest coupling in each of its blocks. */
function sharesOf(couplings: Couplings): number[][] {
  const { chords, survey } = couplings;
  const shares = range(chords.count).map((): number[] => []);
  survey.conductances.forEach((axes, block) => {
    const strengths = onLevel(
      couplings,
      block,
      triple((axis) => sum(axes[axis])),
    );
    strengths.forEach((strength, axis) =>
      shares[chords.of[block][axis].chord].push(strength / Math.max(...strengths) || 0),
    );
  });
  return shares;
}

/** The chords of several layers that are about as strong as any in their blocks. Halving them evens out stretched cells. */
export const strongChords = (couplings: Couplings): boolean[] =>
  sharesOf(couplings).map(
    (shares, chord) =>
      couplings.layers[chord].widths.length > 1 && sum(shares) >= TUNING.strongShare * shares.length,
  );

/** The chords of one layer that are strong in all their blocks, as across a thin wall: the solution hardly varies along them. */
export const thinChords = (couplings: Couplings): boolean[] =>
  sharesOf(couplings).map(
    (shares, chord) =>
      couplings.layers[chord].widths.length === 1 && shares.every((share) => share >= TUNING.strongShare),
  );

/** For each chord, its least share of the strongest coupling: in any of its blocks, or any of their sampled cells. */
export function leastShares(couplings: Couplings): number[] {
  const least = sharesOf(couplings).map((shares) => shares.reduce((a, b) => Math.min(a, b)));
  couplings.survey.spots.forEach((spots, block) =>
    couplings.chords.of[block].forEach(({ chord }, axis) => {
      for (const spot of spots) least[chord] = Math.min(least[chord], spot[axis] / Math.max(...spot) || 0);
    }),
  );
  return least;
}

/** Chords that are far stronger than the others in some cells, and those others. */
interface Dominance {
  readonly strong: Set<number>;
  readonly weak: Set<number>;
}

function dominances(couplings: Couplings): Dominance[] {
  return couplings.survey.spots.flatMap((spots, block) =>
    spots.flatMap((spot) => {
      const strengths = onLevel(couplings, block, spot);
      const axes = range(3).sort((a, b) => strengths[b] - strengths[a]);
      const chords = axes.map((axis) => couplings.chords.of[block][axis].chord);
      return [1, 2]
        .filter((count) => strengths[axes[count]] < TUNING.weakShare * strengths[axes[count - 1]])
        .map((count) => ({ strong: new Set(chords.slice(0, count)), weak: new Set(chords.slice(count)) }));
    }),
  );
}

const meets = (a: ReadonlySet<number>, b: ReadonlySet<number>): boolean =>
  [...a].some((chord) => b.has(chord));

/**
 * Where cells are stretched in only a part of a block, as round a pole, no one coarsening suits them all. Returns
 * the sets of chords to coarsen on their own, for the cells whose weak chords are among the `chosen`.
 */
export function unservedChords(
  couplings: Couplings,
  chosen: readonly boolean[],
  allowed: readonly boolean[],
): boolean[][] {
  const merged: Dominance[] = [];
  for (const { strong, weak } of dominances(couplings)) {
    if (
      ![...weak].some((chord) => chosen[chord]) ||
      ![...strong].every((chord) => allowed[chord]) ||
      meets(strong, weak)
    )
      continue;
    const partner = merged.find((other) => !meets(strong, other.weak) && !meets(weak, other.strong));
    if (!partner) merged.push({ strong, weak });
    for (const chord of strong) partner?.strong.add(chord);
    for (const chord of weak) partner?.weak.add(chord);
  }
  return merged
    .slice(0, TUNING.mostBranches)
    .map(({ strong }) => chosen.map((_, chord) => strong.has(chord)));
}

/** Those of the `allowed` chords that still dominate a chord outside them somewhere. */
export function dominantChords(couplings: Couplings, allowed: readonly boolean[]): boolean[] {
  const dominant = allowed.map(() => false);
  for (const { strong, weak } of dominances(couplings))
    if ([...strong].every((chord) => allowed[chord]) && [...weak].some((chord) => !allowed[chord]))
      for (const chord of strong) dominant[chord] = true;
  return dominant;
}
