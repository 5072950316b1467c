import { range } from "../../numerics/index.js";

/** Says that two items are of one class, and whether they run against each other. */
export type Link = readonly [first: number, second: number, reversed: boolean];

export interface Classes {
  readonly count: number;
  /** Each item's class, numbered in order of appearance. */
  readonly of: readonly number[];
  /** Whether each item runs against the first of its class. */
  readonly reversed: readonly boolean[];
  /** For each class, whether its links contradict each other in direction. */
  readonly twisted: readonly boolean[];
}

export function classesOf(size: number, links: readonly Link[]): Classes {
  const touching = range(size).map((): Link[] => []);
  for (const link of links) for (const item of [link[0], link[1]]) touching[item].push(link);
  const of = new Array<number>(size).fill(-1);
  const reversed = new Array<boolean>(size).fill(false);
  const twisted: boolean[] = [];
  for (let seed = 0; seed < size; seed++) {
    if (of[seed] >= 0) continue;
    of[seed] = twisted.push(false) - 1;
    const reached = [seed];
    for (const item of reached)
      for (const [first, second, against] of touching[item]) {
        const other = first + second - item;
        const direction = reversed[item] !== against;
        if (of[other] < 0) {
          of[other] = of[seed];
          reversed[other] = direction;
          reached.push(other);
        } else if (reversed[other] !== direction) twisted[of[seed]] = true;
      }
  }
  return { count: twisted.length, of, reversed, twisted };
}

/** Links all the items that are added with the same key. */
export function keyedLinks(): { links: Link[]; add: (key: number, item: number, reversed: boolean) => void } {
  const first = new Map<number, readonly [number, boolean]>();
  const links: Link[] = [];
  return {
    links,
    add(key, item, reversed) {
      const known = first.get(key);
      if (known) links.push([known[0], item, known[1] !== reversed]);
      else first.set(key, [item, reversed]);
    },
  };
}

/** Adds a value to the list under a key. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
