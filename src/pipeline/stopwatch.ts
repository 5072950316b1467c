import type { Phase, Summary } from "./summary.js";

export interface Stopwatch {
  readonly time: <A>(phase: Phase, work: () => A) => A;
  /** The total runs from the stopwatch's making. */
  readonly seconds: () => Summary["seconds"];
}

export function stopwatch(): Stopwatch {
  const now = (): number => performance.now() / 1000;
  const start = now();
  const spent = { mesh: 0, assemble: 0, solve: 0, errors: 0 };
  return {
    time: (phase, work) => {
      const before = now();
      const result = work();
      spent[phase] += now() - before;
      return result;
    },
    seconds: () => ({ ...spent, total: now() - start }),
  };
}
