/** What to call faces: their own name, else `face` and their place in the list, or the next free number. */
export function faceNames(given: readonly (string | undefined)[], reserved: Iterable<string> = []): string[] {
  const taken = new Set([...given, ...reserved]);
  let spare = given.length;
  return given.map((name, place) => {
    let called = name ?? `face${place + 1}`;
    while (name === undefined && taken.has(called)) called = `face${++spare}`;
    return called;
  });
}
