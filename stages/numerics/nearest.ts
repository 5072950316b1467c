import { distance } from "fastest-levenshtein";

const sortedLetters = (word: string): string => [...word].sort().join("");

/** Edits that turn one word into the other. Case is free, and letters in the wrong order count once. */
function edits(word: string, candidate: string): number {
  const [a, b] = [word.toLowerCase(), candidate.toLowerCase()];
  const count = distance(a, b);
  return count === 2 && sortedLetters(a) === sortedLetters(b) ? 1 : count;
}

/** The candidate that a mistyped word most likely meant, unless half of it would have to change. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  let [best, fewest]: [string | undefined, number] = [undefined, Infinity];
  for (const candidate of candidates) {
    const count = edits(word, candidate);
    if (count < fewest && 2 * count <= Math.max(word.length, candidate.length))
      [best, fewest] = [candidate, count];
  }
  return best;
}

/** A sentence to append to a message, with its leading space; empty if no candidate is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const meant = nearest(word, candidates);
  return meant === undefined ? "" : ` Did you mean "${meant}"?`;
}
