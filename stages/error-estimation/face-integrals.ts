import { sideTerms, type Condition, type DiscreteProblem } from "../assembly/index.js";
import { cellJob, loadCells, type Visit } from "../hybrid-mesh/index.js";
import { KERNEL_CONSTANTS, sum, totals } from "../numerics/index.js";
import type { LoadedSolution } from "./volume-integrals.js";

/** For each group of cell sides, its area and ∫u or, given a condition, its area and ∫(value − coefficient·u). */
function integrateSides(
  loaded: LoadedSolution,
  groups: readonly (readonly Visit[])[],
  condition?: Condition,
): number[][] {
  const { machine, geometry, field } = loaded;
  const { tasks, operands, scratch } = cellJob(loadCells(machine, loaded, groups.flat()));
  const program = condition && machine.load(sideTerms(condition).coefficients);
  const given = { ...operands, ...geometry, field, natural: condition !== undefined };
  const results = machine.collect("measureSides", tasks, 2 * KERNEL_CONSTANTS.GENERAL_CELLS_PER_TASK, given, {
    program,
    scratch,
  });
  let next = 0;
  return groups.map((visits) =>
    totals(results.subarray(next, (next += 2 * sum(visits.map(({ cells }) => cells.length)))), 2),
  );
}

export function measureFaces(loaded: LoadedSolution): { readonly area: number; readonly mean: number }[] {
  const sums = loaded.machine.parts.sum(integrateSides(loaded, loaded.faces).flat());
  return loaded.faces.map((_, face) => ({ area: sums[2 * face], mean: sums[2 * face + 1] / sums[2 * face] }));
}

/** The flux through each Neumann and Robin face, by the assembly's own rules, so that it balances exactly. */
export function naturalFluxes(loaded: LoadedSolution, { conditions, faces }: DiscreteProblem): number[] {
  const fluxes = faces.map(() => 0);
  for (const condition of conditions.filter(({ kind }) => kind === "natural"))
    integrateSides(
      loaded,
      condition.faces.map((face) => faces[face]),
      condition,
    ).forEach(([, flux], n) => (fluxes[condition.faces[n]] = flux));
  return fluxes;
}
