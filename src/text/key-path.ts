export type KeyPath = readonly (string | number)[];

/** As in `boundary[0].on`. */
export const showPath = (path: KeyPath): string =>
  path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");

/** What is left of a key path such as `.robin.value` after this key, if it starts with it. */
export function afterKey(place: string, key: string | number): string | undefined {
  const start = typeof key === "number" ? `[${key}]` : `.${key}`;
  const rest = place.slice(start.length);
  return place.startsWith(start) && /^($|[.[])/.test(rest) ? rest : undefined;
}
