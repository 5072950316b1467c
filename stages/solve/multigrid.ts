import type { LinearSystem } from "../assembly/index.js";
import type { Machine } from "../numerics/index.js";
import { directSolver } from "./coarsest.js";
import { buildHierarchy } from "./hierarchy.js";
import { chebyshevSteps, makeSmoother, ZERO } from "./smoother.js";
import { TUNING } from "./tuning.js";

/** An approximate inverse, up to a factor, on single-precision vectors. */
export interface Preconditioner {
  /** Where to put the residual. */
  readonly input: number;
  /** Returns the address of the correction, which holds until the next call. */
  readonly apply: () => number;
}

/** One V-cycle; without `coarsen`, a direct solve. */
export function multigrid(machine: Machine, system: LinearSystem, coarsen: boolean): Preconditioner {
  const { levels, transfers } = buildHierarchy(machine, system, coarsen);
  const vectors = levels.map(({ operator }) => [0, 1, 2].map(() => machine.zeros(4 * operator.layout.slots)));
  const solveCoarsest = directSolver(machine, levels[transfers.length], system.problem.floating);
  const smoothers = transfers.map((_, depth) =>
    makeSmoother(machine, levels[depth].operator, vectors[depth].slice(1)),
  );
  const steps = chebyshevSteps(TUNING.smoothingSteps, TUNING.smoothedFrom);

  const cycle = (depth: number): number => {
    const b = vectors[depth][0];
    let [, x, spare] = vectors[depth];
    if (depth === transfers.length) {
      solveCoarsest(b, x);
      return x;
    }
    const { relax, residual } = smoothers[depth];
    const smooth = (step: number, from: number = x): void => {
      relax(b, from, spare, step);
      [x, spare] = [spare, x];
    };
    const { links, traceLinks, scratch } = transfers[depth];
    const [fine, coarse] = [levels[depth].operator.lines, levels[depth + 1].operator.lines];
    const traces = [traceLinks.address, traceLinks.weights, traceLinks.count];
    const coarseB = vectors[depth + 1][0];

    steps.forEach((step, n) => smooth(step, n === 0 ? ZERO : x));
    residual(b, x, spare);
    machine.run("restrictGrids", coarse.count, [coarse.address, links, spare, coarseB], { scratch });
    machine.run("restrictTraces", 1, [...traces, spare, coarseB]);
    const correction = cycle(depth + 1);
    machine.run("prolongGrids", fine.count, [fine.address, links, correction, x], { scratch });
    machine.run("prolongTraces", 1, [...traces, correction, x]);
    for (const step of steps.toReversed()) smooth(step);
    return x;
  };
  return { input: vectors[0][0], apply: () => cycle(0) };
}
