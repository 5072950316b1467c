import { diffusionRows } from "../assembly/index.js";
import { batchFunction, constantOf } from "../fields/index.js";
import {
  byShape,
  cellJob,
  cutLayers,
  loadCells,
  loadStretches,
  tensorRule,
  type CellRule,
  type CellShape,
  type HybridMesh,
} from "../hybrid-mesh/index.js";
import {
  gaussLegendre,
  product,
  totals,
  triple,
  view,
  type Machine,
  type ReadonlyArrayView,
} from "../numerics/index.js";
import type { Solution } from "../solve/index.js";
import { borrowMeans, MEANS_FIELDS } from "./borrow-means.js";
import { neighbourhoodsOf, type Neighbourhoods } from "./neighbourhoods.js";
import type { LoadedSolution } from "./volume-integrals.js";

/** The a posteriori estimate of the error; recovery.ts states the method. */
export interface Estimate {
  /** Of ‖K^½ ∇(u − u_h)‖. */
  readonly energy: number;
  /** `energy` over ‖K^½ ∇u_h‖; 0 where the solution is constant. */
  readonly relative: number;
  /** For each cell, in the order of `allCells`. Their squares add up to the square of `energy`. */
  readonly indicators: ReadonlyArrayView;
}

const [MEANS_PASS, INDICATORS_PASS] = [0, 1];

/** Two points would miss what a spline adds to a bilinear function. */
export const recoveryRule = ({ degrees }: Pick<CellShape, "degrees">): CellRule =>
  tensorRule(triple((axis) => gaussLegendre(degrees[axis] > 1 ? 3 : 2)));

/** The records `Neighbourhood` of kernels/neighbours.ts. */
function loadNeighbourhoods(
  machine: Machine,
  { grids }: HybridMesh,
  { firsts, walls }: Neighbourhoods,
): number {
  const tables = machine.table(walls.flat().map((wall) => (wall ? machine.upload(wall) : 0)));
  let next = 0;
  return machine.table(
    grids.flatMap(({ cells }, g) => [
      firsts[g],
      (next += product(cells)) - product(cells),
      tables + 4 * 6 * g,
    ]),
  );
}

/** Whether all that varies in the solution is what the linear solver and round-off left. */
function isConstant({ solver }: Solution, { min, max }: Readonly<Record<"min" | "max", number>>): boolean {
  const noise = Math.min(1e-5, Math.max(1e-12, 1e3 * solver.residual));
  return max - min <= noise * Math.abs(max);
}

export function estimateOf(
  loaded: LoadedSolution,
  solution: Solution,
  values: Readonly<Record<"min" | "max", number>>,
): Estimate {
  const { machine, mesh, gridAt, geometry, field, enhanced, acrossParts } = loaded;
  const count = mesh.cells.interior + mesh.cells.enhanced;
  const around = neighbourhoodsOf(mesh);
  const diffusion = diffusionRows(solution.problem.form.diffusion);
  const varies = diffusion.some((entry) => constantOf(entry) === undefined);
  const program = machine.load(batchFunction(diffusion));
  const [means, squares, atJump] = [8 * MEANS_FIELDS * around.records, 8 * count, count].map((bytes) =>
    machine.allocate(bytes),
  );
  const neighbourhoods = loadNeighbourhoods(machine, mesh, around);
  const job = machine.table([
    ...geometry,
    field,
    diffusion.length,
    +varies,
    gridAt(0),
    neighbourhoods,
    means,
    squares,
    atJump,
  ]);

  const stretches = loadStretches(machine, gridAt, cutLayers(mesh));
  const layer = cellJob(
    loadCells(machine, loaded, [{ cells: enhanced.cells, ruleOf: byShape(mesh, recoveryRule) }]),
  );
  const take = (pass: number): number =>
    totals(
      machine.collect("recoverTrilinear", stretches.count, 1, [stretches.address, job, pass], {
        program,
        scratch: 2 ** 14,
      }),
      1,
    )[0] +
    totals(
      machine.collect("recoverCells", layer.tasks, 1, [...layer.operands, job, pass], {
        program,
        scratch: layer.scratch,
      }),
      1,
    )[0];

  const ownNorm = take(MEANS_PASS);
  if (mesh.partial) {
    const records = machine.f64(means, MEANS_FIELDS * around.records);
    const lent = borrowMeans(mesh, around, records, acrossParts);
    around.borrowed.forEach(({ record }, n) =>
      records.set(lent.slice(MEANS_FIELDS * n, MEANS_FIELDS * (n + 1)), MEANS_FIELDS * record),
    );
  }
  const ownSquare = take(INDICATORS_PASS);
  const [energy, norm] = acrossParts([ownSquare, ownNorm], "sum").map(Math.sqrt);
  const indicators = machine.download(squares, count);
  for (let cell = 0; cell < count; cell++) indicators[cell] = Math.sqrt(indicators[cell]);
  return {
    energy,
    relative: norm > 0 && !isConstant(solution, values) ? energy / norm : 0,
    indicators: view(indicators),
  };
}
