import type { StencilSystem } from "../../assembly/index.js";
import type { Machine } from "../../numerics/index.js";
import { directSolver } from "./coarsest.js";
import { strainsSplineModel } from "./exact-splines.js";
import { buildHierarchy, type Hierarchy } from "./hierarchy.js";
import { chebyshevSteps, makeSmoother, ZERO } from "./smoother.js";
import { prolong, restrict } from "./transfer.js";
import { TUNING } from "./tuning.js";

/** An approximate inverse, up to a factor, on single-precision vectors. */
export interface Preconditioner {
  /** Where to put the residual. */
  readonly input: number;
  /** Returns the address of the correction, which holds until the next call. */
  readonly apply: () => number;
}

const singles = (machine: Machine, { level }: Hierarchy): number =>
  machine.zeros(4 * level.operator.layout.slots);

function cycleOn(machine: Machine, hierarchy: Hierarchy, system: StencilSystem): Preconditioner {
  const { level, coarser, factorised } = hierarchy;
  const [b, first] = [singles(machine, hierarchy), singles(machine, hierarchy)];
  if (factorised) {
    const solve = directSolver(machine, level, system.problem.floating);
    return { input: b, apply: () => solve(b, first) };
  }
  let [x, spare] = [first, singles(machine, hierarchy)];
  const share = level.operator.layout.slots / system.problem.basis.mesh.slots;
  const { relax, residual } = makeSmoother(
    machine,
    level.operator,
    [x, spare],
    share === 1 && strainsSplineModel(system),
  );
  // Longer polynomials grow faster off the real axis and below zero, where other spectra reach.
  const steps = chebyshevSteps(
    TUNING.smoothingSteps[system.definite && share <= TUNING.smallShare ? "small" : "large"],
  );
  const smooth = (step: number, from: number = x): void => {
    relax(b, from, spare, step);
    [x, spare] = [spare, x];
  };
  const corrections = coarser.map(({ transfer, hierarchy: below }) => {
    const cycle = cycleOn(machine, below, system);
    return (): void => {
      residual(b, x, spare);
      restrict(machine, transfer, spare, cycle.input);
      prolong(machine, transfer, cycle.apply(), x);
    };
  });
  const apply = (): number => {
    steps.forEach((step, n) => smooth(step, n === 0 ? ZERO : x));
    for (const correct of corrections) correct();
    for (const step of steps.toReversed()) smooth(step);
    return x;
  };
  return { input: b, apply };
}

/** One V-cycle; without `coarsen`, a direct solve. */
export const multigrid = (machine: Machine, system: StencilSystem, coarsen: boolean): Preconditioner =>
  cycleOn(machine, buildHierarchy(machine, system, coarsen), system);
