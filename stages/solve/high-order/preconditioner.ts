import type { CellMatrix, LinearSystem } from "../../assembly/index.js";
import { chordsOf } from "../../geometry/index.js";
import { range, type Address } from "../../numerics/index.js";
import type { Preconditioner } from "../krylov.js";
import { multigrid } from "../multigrid/cycle.js";
import { chebyshevSteps } from "../multigrid/smoother.js";
import type { VectorSpace } from "../vector-space.js";
import { greatestEigenvalue, loadJacobi } from "./jacobi.js";
import { subgridSystem } from "./subgrid.js";
import { loadTransfer } from "./transfer.js";

const X = (name: string, value: number): number => Number(process.env[name] ?? value);

/** Chebyshev smoothing at the full degree, round one V-cycle of degree 1 on a subgrid of the cells. */
export function subgridPreconditioner(
  space: VectorSpace,
  system: LinearSystem,
  matrix: CellMatrix,
): Preconditioner {
  const { machine, slots } = space;
  const { basis } = system.problem;
  const cuts = range(chordsOf(basis.mesh.solid.coarse).count).map(() =>
    X("CUTS", Math.ceil(basis.degree / 2)),
  );
  const subgrid = subgridSystem(machine, system, cuts);
  const cycle = multigrid(machine, subgrid);
  const { scale } = cycle;
  const transfer = loadTransfer(machine, basis, subgrid.problem.basis);
  const jacobi = loadJacobi(space, matrix, scale);
  const top = X("SAFE", 1.15) * greatestEigenvalue(space, jacobi, X("LAN", 6));
  const count = X("STEPS", 2);
  const steps = chebyshevSteps(count, X("FROM", 0.2)).map((step) => step / top);
  if (process.env.V) console.error({ top });

  const [input, output] = [0, 1].map(() => machine.zeros(4 * slots));
  const [b, x, r] = [0, 1, 2].map(() => space.create());
  const apply = (): Address => {
    space.combineSingle(b, 0, input, 1);
    if (count === 0) machine.clear(x, 8 * slots);
    steps.forEach((step, n) => {
      jacobi(x, +(n > 0), n > 0 ? r : b, step);
      space.residual(b, x, r);
    });
    machine.clear(cycle.input, 4 * subgrid.problem.basis.slots);
    transfer.restrict(count > 0 ? r : b, cycle.input);
    transfer.prolong(cycle.apply(), scale, x);
    space.spread(x);
    for (const step of steps.toReversed()) {
      space.residual(b, x, r);
      jacobi(x, 1, r, step);
    }
    space.demote(x, 1 / scale, output);
    return output;
  };
  return { input, apply, scale };
}
