import { diffusionRows, dirichletSides, listSlots, type DiscreteProblem } from "../assembly/index.js";
import { visitSideUnknowns } from "../basis/index.js";
import { batchFunction, constantField } from "../fields/index.js";
import { otherAxes } from "../geometry/index.js";
import { cellJob, loadCells, type Cell, type HybridMesh, type Visit } from "../hybrid-mesh/index.js";
import { entries } from "../numerics/index.js";
import type { Solution } from "../solve/index.js";
import type { LoadedSolution } from "./volume-integrals.js";

const NO_FACE = -1;

/** Each prescribed unknown's face, and a number for each of those that lie on several. */
function facesOfUnknowns({ basis, conditions }: DiscreteProblem): {
  faceOf: Int32Array;
  shared: Map<number, number>;
} {
  const { blocks } = basis.mesh.solid;
  const faceOf = new Int32Array(basis.numbering.skinCount).fill(NO_FACE);
  const shared = new Map<number, number>();
  for (const { block, side } of dirichletSides(basis.mesh.solid, conditions)) {
    const { face = NO_FACE } = blocks[block].sides[side];
    visitSideUnknowns(basis.numbering, blocks[block], block, side, (unknown) => {
      if (faceOf[unknown] === NO_FACE) faceOf[unknown] = face;
      else if (faceOf[unknown] !== face && !shared.has(unknown)) shared.set(unknown, shared.size);
    });
  }
  return { faceOf, shared };
}

/** Only these cell sides reach the edges of their block's side, where faces meet. */
function alongRim({ grids }: HybridMesh, visit: Visit): Visit {
  const [u, v] = otherAxes((visit.side ?? 0) >> 1);
  const isAtEnd = ({ grid, index }: Cell, axis: number): boolean =>
    index[axis] === 0 || index[axis] === grids[grid].cells[axis] - 1;
  return { ...visit, cells: visit.cells.filter((cell) => isAtEnd(cell, u) || isAtEnd(cell, v)) };
}

/** ∫N and ∫K∇u_h·n N over one cell side, for a function N of a shared unknown. */
interface Claim {
  readonly face: number;
  readonly shared: number;
  readonly mass: number;
  readonly flux: number;
}

function claimsOn(
  loaded: LoadedSolution,
  { basis, conditions, form }: DiscreteProblem,
  shared: ReadonlyMap<number, number>,
): Claim[] {
  const { machine, mesh, geometry, field } = loaded;
  const faces = conditions.flatMap(({ kind, faces }) => (kind === "dirichlet" ? faces : []));
  const rims = faces.map((face) => loaded.faces[face].map((visit) => alongRim(mesh, visit)));
  const cells = loadCells(machine, loaded, rims.flat());
  const slots = listSlots(machine, cells, true);
  const diffusion = diffusionRows(form.diffusion);
  const program = machine.load(batchFunction([constantField(0), ...diffusion]));
  const integrals = machine.allocate(16 * slots.entries);
  const { tasks, operands, scratch } = cellJob(cells);
  machine.run(
    "weighSideFluxes",
    tasks,
    { ...operands, ...geometry, field, diffusion: diffusion.length, start: slots.start, integrals },
    { program, scratch },
  );

  const [start, slotOf] = [
    machine.i32(slots.start, slots.rows + 1),
    machine.i32(slots.columns, slots.entries),
  ];
  const values = machine.f64(integrals, 2 * slots.entries);
  const claims: Claim[] = [];
  let cell = 0;
  rims.forEach((visits, n) => {
    const from = start[cell];
    for (const visit of visits) cell += visit.cells.length;
    for (let e = from; e < start[cell]; e++) {
      const index = shared.get(basis.unknowns[slotOf[e]]);
      const flux = Number.isFinite(values[2 * e + 1]) ? values[2 * e + 1] : 0;
      if (index !== undefined) claims.push({ face: faces[n], shared: index, mass: values[2 * e], flux });
    }
  });
  return claims;
}

/**
 * The flux through each Dirichlet face, as the sum of its unknowns' reactions. An unknown on several faces gives
 * each what the solution's gradient sends through it, and shares the small rest by area.
 */
export function dirichletFluxes(loaded: LoadedSolution, { problem, reactions }: Solution): number[] {
  const { faceOf, shared } = facesOfUnknowns(problem);
  const fluxes = loaded.faces.map(() => 0);
  const reaction = entries(reactions);
  for (let unknown = 0; unknown < faceOf.length; unknown++)
    if (faceOf[unknown] !== NO_FACE && !shared.has(unknown)) fluxes[faceOf[unknown]] += reaction[unknown];
  if (shared.size === 0) return fluxes;

  const claims = claimsOn(loaded, problem, shared);
  const restAndMass = [...shared.keys()].flatMap((unknown) => [reaction[unknown], 0]);
  for (const claim of claims) {
    restAndMass[2 * claim.shared] -= claim.flux;
    restAndMass[2 * claim.shared + 1] += claim.mass;
  }
  const whole = loaded.machine.parts.sum(restAndMass);
  for (const { face, shared, mass, flux } of claims)
    fluxes[face] += flux + (whole[2 * shared] * mass) / whole[2 * shared + 1];
  return fluxes;
}
