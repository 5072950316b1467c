import { isFreeName, type Parameters } from "../../stages/fields/index.js";
import { didYouMean, invalidInput, orThrow, raise } from "../../stages/numerics/index.js";
import { decode, isMapping, showValue } from "./codecs/codec.js";
import { strayKey } from "./codecs/collections.js";
import { quantity } from "./codecs/scalars.js";
import type { Overrides } from "./problem.js";

const MOST_PARAMETERS = 1000;
const NAME_IN_TEXT = /(?<![\p{L}_\d.])[\p{L}_][\p{L}_\d]*|(?<=\d)(?![eE][-+]?\d)[\p{L}_][\p{L}_\d]*/gu;

const refuse = (name: string, value: unknown, message: string): never =>
  raise(invalidInput(`parameters.${name}`, value, message));

/** As in expressions, accents are composed, and a keyboard's micro sign is the letter μ. */
const composed = (text: string): string => text.normalize().replaceAll("\u00b5", "\u03bc");

const withComposedNames = (values: Readonly<Record<string, unknown>>): Record<string, unknown> =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [composed(name), value]));

function definitions(written: unknown, set: Overrides["parameters"] = {}): ReadonlyMap<string, unknown> {
  if (!isMapping(written))
    raise(
      invalidInput(
        "parameters",
        written,
        `Found ${showValue(written)}. Give names with values, as in { k: 45 }.`,
      ),
    );
  const [given, overrides] = [written, set].map(withComposedNames);
  if (Object.keys(given).length < Object.keys(written).length)
    raise(
      invalidInput(
        "parameters",
        written,
        "Two names differ only in how their letters are encoded. Remove one.",
      ),
    );
  const names = Object.keys(given);
  if (names.length > MOST_PARAMETERS)
    raise(
      invalidInput(
        "parameters",
        names.length,
        `There are ${names.length} parameters, and the limit is ${MOST_PARAMETERS}.`,
      ),
    );
  const stray = strayKey(given);
  if (stray) refuse(stray[0], stray[0], stray[1]);
  for (const name of names.filter((name) => !isFreeName(name)))
    refuse(
      name,
      name,
      `"${name}" cannot name a parameter. Use letters, digits and _, starting with a letter, and not x, y, z, nx, ny, nz or a word such as exact, in, to, and, or, not, mod.`,
    );
  for (const name of Object.keys(overrides).filter((name) => !names.includes(name))) {
    const known =
      names.length > 0 ? `The parameters are ${names.join(", ")}.` : "Define it under parameters first.";
    raise(
      invalidInput(
        "parameters",
        name,
        `There is no parameter "${name}" to set.${didYouMean(name, names)} ${known}`,
      ),
    );
  }
  return new Map(Object.entries({ ...given, ...overrides }));
}

/** Every parameter's value. One may be an expression in others, in any order, and follows their overrides. */
export function resolveParameters(given: unknown, overrides: Overrides["parameters"]): Parameters {
  const defined = definitions(given ?? {}, overrides);
  const values = new Map<string, number>();
  const resolve = (name: string, users: readonly string[]): number => {
    const known = values.get(name);
    if (known !== undefined) return known;
    const value = defined.get(name);
    if (users.includes(name))
      refuse(
        name,
        value,
        `The parameter depends on itself: ${[...users.slice(users.indexOf(name)), name].join(" → ")}. Give one of these a number.`,
      );
    const used = (typeof value === "string" ? (composed(value).match(NAME_IN_TEXT) ?? []) : []).filter(
      (word) => defined.has(word),
    );
    for (const word of used) resolve(word, [...users, name]);
    const number = orThrow(decode(quantity(Object.fromEntries(values)), value, ["parameters", name]));
    values.set(name, number);
    return number;
  };
  return Object.fromEntries([...defined.keys()].map((name) => [name, resolve(name, [])]));
}
