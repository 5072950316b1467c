import type { CellMatrix, LinearSystem } from "../../assembly/index.js";
import { chordsOf } from "../../geometry/index.js";
import { finestLayers } from "../multigrid/coarsening.js";
import { leastShares } from "../multigrid/strength.js";
import { type Address } from "../../numerics/index.js";
import { roughSubtracter, type Subtracter } from "../../operator/index.js";
import type { Preconditioner } from "../krylov.js";
import { multigrid } from "../multigrid/cycle.js";
import { chebyshevSteps } from "../multigrid/smoother.js";
import type { VectorSpace } from "../vector-space.js";
import { greatestEigenvalue, loadJacobi } from "./jacobi.js";
import { subgridSystem } from "./subgrid.js";
import { loadTransfer } from "./transfer.js";

const X = (name: string, value: number): number => Number(process.env[name] ?? value);

/**
 * For each chord, the subgrid's cells to one of ours. The smoother damps the upper half of the degrees, but only
 * along strong couplings and where diffusion rules; elsewhere the subgrid must have every node.
 */
function cutsFor({ problem: { basis }, survey }: LinearSystem): number[] {
  const chords = chordsOf(basis.mesh.solid.coarse);
  return leastShares({ chords, survey, layers: finestLayers(chords, survey) }).map((share) =>
    share < X("WEAK", 0.25) || survey.peclet > 1 ? basis.degree : X("CUTS", Math.ceil(basis.degree / 2)),
  );
}

/** Chebyshev smoothing at the full degree, round one V-cycle of degree 1 on a subgrid of the cells. */
export function subgridPreconditioner(
  space: VectorSpace,
  system: LinearSystem,
  matrix: CellMatrix,
): Preconditioner {
  const { machine, slots } = space;
  const { basis } = system.problem;
  const subgrid = subgridSystem(machine, system, cutsFor(system));
  const cycle = multigrid(machine, subgrid);
  const { scale } = cycle;
  const transfer = loadTransfer(machine, basis, subgrid.problem.basis);
  const jacobi = loadJacobi(space, matrix, scale);
  const roughly = roughSubtracter(machine, matrix, scale);
  const subtract: Subtracter = (x, out) => {
    roughly(x, out);
    space.gather(out);
  };
  const top = X("SAFE", 1.15) * greatestEigenvalue(space, subtract, jacobi, X("LAN", basis.grids.length > 1 ? 8 : 5));
  const count = X("STEPS", system.definite && (basis.degree > 3 || top > 3.5) ? 3 : 2);
  const steps = chebyshevSteps(count, X("FROM", 1 / (1 + count * count))).map((step) => step / top);
  if (process.env.V) console.error({ top, count });

  const [input, output] = [0, 1].map(() => machine.zeros(4 * slots));
  const [x, r] = [0, 1].map(() => space.create());
  const updateResidual = (): void => {
    space.combineSingle(r, 0, input, 1);
    subtract(x, r);
  };
  const apply = (): Address => {
    space.combineSingle(r, 0, input, 1);
    steps.forEach((step, n) => {
      jacobi(x, +(n > 0), r, step);
      updateResidual();
    });
    machine.clear(cycle.input, 4 * subgrid.problem.basis.slots);
    transfer.restrict(r, cycle.input);
    transfer.prolong(cycle.apply(), scale, x);
    space.spread(x);
    for (const step of steps.toReversed()) {
      updateResidual();
      jacobi(x, 1, r, step);
    }
    space.demote(x, 1 / scale, output);
    return output;
  };
  return { input, apply, scale };
}
