import { invalidInput, raise } from "../../stages/numerics/index.js";

const WORD = /(?:[^\s"']+|"[^"]*"|'[^']*')+/g;
const QUOTED = /"([^"]*)"|'([^']*)'/g;

/** A text's words, split at spaces outside quotes. No shell reads it, so nothing else has a meaning. */
export function wordsOf(given: string | readonly string[], place: string): readonly string[] {
  if (typeof given !== "string") return given;
  if (/["']/.test(given.replace(QUOTED, "")))
    raise(invalidInput(place, given, `A quote in ${given} is not closed.`));
  return (given.match(WORD) ?? []).map((word) => word.replace(QUOTED, "$1$2"));
}
