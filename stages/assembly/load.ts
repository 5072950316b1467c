import { add, apply, constantField, negate, not } from "../fields/index.js";
import { sum, view, type Machine, type ReadonlyArrayView } from "../numerics/index.js";
import { integrate, loadBatches, type Scene } from "../operator/index.js";
import { massLaw, NOTHING, type Law, type Response } from "../physics/index.js";
import { nanUnlessSound } from "./coefficient-checks.js";
import { termsOf } from "./integrals.js";
import type { SampledProblem } from "./problem.js";

/** The right side, and what integrating it showed of the coefficients. */
export interface Load {
  /** ∫fv + ∫gv by slot; an unknown's entry is the sum over its slots. */
  readonly load: ReadonlyArrayView;
  /** ∫v likewise, where no unknown is prescribed. */
  readonly mass?: ReadonlyArrayView;
  /** ∫|f| + ∫|g|. */
  readonly absoluteLoad: number;
  /** Whether the coefficient of u is anywhere negative, and anywhere not zero. */
  readonly negative: boolean;
  readonly anchored: boolean;
}

const ZERO = constantField(0);

/** What a law leaves at u = 0, moved to the right side. */
const loadOf = (law: Law): Response[] =>
  law.at([NOTHING]).map(({ source, flux }) => ({ source: negate(source), flux }));

export function integrateLoad(machine: Machine, scene: Scene, problem: SampledProblem["problem"]): Load {
  const { slots } = problem.basis;
  const load = machine.zeros(8 * slots);
  const mass = problem.prescribed.fixed.includes(1) ? undefined : machine.zeros(8 * slots);
  const audits = termsOf(problem).map(({ domain, law, reaction = ZERO, condition, blame }) =>
    machine.scoped(() => {
      const batches = loadBatches(machine, scene, domain);
      const responses = loadOf(law);
      const soundness = nanUnlessSound(condition ? { diffusion: [], reaction } : problem.form);
      if (mass && !condition)
        integrate(machine, batches, {
          tested: { responses: loadOf(massLaw(ZERO, constantField(1))), into: mass },
        });
      return integrate(machine, batches, {
        tested: { responses, into: load },
        integrands: [
          add(apply("abs", responses[0].source), soundness),
          apply("less", reaction, ZERO),
          not(not(reaction)),
        ],
        blame,
        onProgress: condition ? undefined : (share): void => machine.report("assemble", share),
      });
    }),
  );
  const total = (n: number): number => sum(audits.map((audit) => audit[n]));
  return {
    load: view(machine.download(load, slots)),
    mass: mass && view(machine.download(mass, slots)),
    absoluteLoad: total(0),
    negative: total(1) !== 0,
    anchored: total(2) !== 0,
  };
}
