import type { DiscreteProblem, LinearSystem } from "../assembly/index.js";
import { fieldFrom, NO_UNKNOWN } from "../basis/index.js";
import {
  compute,
  entries,
  view,
  WHOLE_MESH,
  type Parts,
  type EngineOption,
  type Machine,
  type ReadonlyArrayView,
} from "../numerics/index.js";
import { VectorSpace } from "./vector-space.js";

export interface SolverReport {
  readonly iterations: number;
  /** The true ‖b − Ax‖ / ‖b‖. */
  readonly residual: number;
  /** That ratio before the first iteration and after each. */
  readonly history: readonly number[];
}

export interface Solution {
  readonly problem: DiscreteProblem;
  /** The solution as a field: a value for each slot. */
  readonly coefficients: ReadonlyArrayView;
  /** For each unknown below the numbering's `skinCount`, if prescribed: Au − b, the flux that holds it in place. */
  readonly reactions: ReadonlyArrayView;
  readonly solver: SolverReport;
  readonly warnings: readonly string[];
}

/** Calls back with every slot of each prescribed unknown. */
export function visitPrescribed(
  machine: Machine,
  { problem, matrix }: LinearSystem,
  visit: (slot: number, unknown: number) => void,
): void {
  const { groups } = matrix.operator;
  const start = machine.i32(groups.start, groups.count + 1);
  const slots = machine.i32(groups.slots, start[groups.count]);
  const fixed = machine.i32(groups.fixed, groups.count);
  for (let group = 0; group < groups.count; group++)
    if (fixed[group])
      for (let n = start[group]; n < start[group + 1]; n++) visit(slots[n], problem.basis.unknowns[slots[n]]);
}

/** Takes the field at `x` out of the machine, with its reactions; `r` is overwritten. */
export function readField(
  space: VectorSpace,
  system: LinearSystem,
  { b, x, r }: Readonly<Record<"b" | "x" | "r", number>>,
): Pick<Solution, "coefficients" | "reactions"> {
  const { machine, slots } = space;
  const reactions = new Float64Array(system.problem.prescribed.fixed.length);
  space.residual(b, x, r, true);
  const residual = machine.f64(r, slots);
  visitPrescribed(machine, system, (slot, unknown) => (reactions[unknown] -= residual[slot]));
  return { coefficients: view(machine.download(x, slots)), reactions: view(reactions) };
}

/** The field less its mean. */
export function centred(
  { problem, mass }: LinearSystem,
  field: ReadonlyArrayView,
  parts: Parts = WHOLE_MESH,
): ReadonlyArrayView {
  if (!problem.floating || !mass) return field;
  const [values, weights] = [entries(field), entries(mass)];
  let [integral, volume] = [0, 0];
  for (let slot = 0; slot < values.length; slot++) {
    integral += weights[slot] * values[slot];
    volume += weights[slot];
  }
  [integral, volume] = parts.sum([integral, volume]);
  const { unknowns } = problem.basis;
  return view(values.map((value, slot) => (unknowns[slot] === NO_UNKNOWN ? 0 : value - integral / volume)));
}

/** Makes a solution of what another solver found: `valueOf` gives each unknown that is not prescribed. */
export function solutionFrom(
  system: LinearSystem,
  valueOf: (unknown: number) => number,
  solver: SolverReport,
  { engine }: EngineOption = {},
): Solution {
  const { problem, matrix, load } = system;
  const { fixed, values } = problem.prescribed;
  const field = centred(
    system,
    fieldFrom(problem.basis, (unknown) => (fixed[unknown] ? values[unknown] : valueOf(unknown))),
    engine?.parts,
  );
  const read = (machine: Machine): ReturnType<typeof readField> => {
    const space = new VectorSpace(machine, matrix.operator);
    return readField(space, system, {
      b: machine.upload(entries(load)),
      x: machine.upload(entries(field)),
      r: space.create(),
    });
  };
  return { problem, ...compute(engine, read, matrix.resident), solver, warnings: problem.warnings };
}
