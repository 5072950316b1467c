import {
  CENTRE,
  dirichletSides,
  loadLines,
  makeGroups,
  NEIGHBOURS,
  type DirichletSide,
  type LinearSystem,
  type Operator,
} from "../assembly/index.js";
import { numberUnknowns, slotUnknowns, visitSideUnknowns } from "../basis/index.js";
import { chordsOf, type Solid } from "../geometry/index.js";
import { layOut, loadGrids } from "../hybrid-mesh/index.js";
import { multiplyRows, range, transposeRows, triple, type Machine } from "../numerics/index.js";
import { coarsenChords, finestLayers, strongChords, type Coarsening } from "./coarsening.js";
import { groupTasks } from "./skin.js";
import { liveTraces } from "./spline-smoother.js";
import { groupProlongation, loadTransfer, type Transfer } from "./transfer.js";
import { TUNING } from "./tuning.js";

/** One level's matrix, times the hierarchy's scale; its stencil is in single precision. */
export interface Level {
  readonly operator: Operator;
  readonly unknowns: Readonly<Int32Array>;
  readonly fixed: Readonly<Uint8Array>;
  /** The number of unknowns that are not prescribed. */
  readonly free: number;
}

export interface Hierarchy {
  readonly levels: readonly Level[];
  /** Between each level and the next. */
  readonly transfers: readonly Transfer[];
  /** Brings the entries near 1, whatever the units. Stencils include it; sparse rows are still to be multiplied. */
  readonly scale: number;
}

function countFree(count: number, fixed: Readonly<Uint8Array>): number {
  let free = count;
  for (let unknown = 0; unknown < fixed.length; unknown++) free -= fixed[unknown];
  return free;
}

function finestLevel(machine: Machine, { problem, matrix }: LinearSystem, scale: number): Level {
  const { operator } = matrix;
  const { fixed } = problem.prescribed;
  const stencil = machine.allocate(4 * (NEIGHBOURS - operator.first) * operator.layout.slots);
  machine.run("demoteStencil", operator.lines.count, [
    operator.lines.address,
    operator.first,
    operator.stencil,
    stencil,
    scale,
  ]);
  return {
    operator: { ...operator, stencil },
    unknowns: problem.basis.unknowns,
    fixed,
    free: countFree(problem.basis.dofs, fixed),
  };
}

/** Coarse levels are trilinear grids on the same blocks, with the Galerkin matrix PᵀAP. */
function coarserLevel(
  machine: Machine,
  solid: Solid,
  walls: readonly DirichletSide[],
  fine: Operator,
  { axes }: Coarsening,
): [Level, Transfer] {
  const cells = axes.map((block) => triple((axis) => block[axis].kept.length - 1));
  const layout = layOut(cells);
  const numbering = numberUnknowns(solid, cells, false);
  const unknowns = slotUnknowns(layout, numbering);
  const fixed = new Uint8Array(numbering.skinCount);
  for (const { block, side } of walls) {
    const breaks = triple((axis) => range(cells[block][axis] + 1));
    visitSideUnknowns(
      numbering,
      { ...solid.blocks[block], breaks },
      block,
      side,
      (unknown) => (fixed[unknown] = 1),
    );
  }

  const gridAt = loadGrids(machine, layout);
  const lines = loadLines(machine, layout, gridAt);
  const transfer = loadTransfer(
    machine,
    fine,
    { layout, gridAt },
    axes,
    new Set(liveTraces(machine, fine).map(({ offset }) => offset)),
  );
  const { first } = fine;
  const stencil = machine.zeros(4 * (NEIGHBOURS - first) * layout.slots);
  machine.run("coarsenStencil", lines.count, [lines.address, transfer.links, first, fine.stencil, stencil], {
    scratch: transfer.scratch,
  });

  const bySlot = groupProlongation(machine, fine, layout, axes);
  const groups = makeGroups(machine, unknowns, fixed, { address: bySlot.columns, count: bySlot.entries });
  machine.run("renumber", 1, [bySlot.columns, bySlot.entries, groups.ofSlot]);
  const prolongation = { ...bySlot, width: groups.count };
  const sparse = multiplyRows(
    machine,
    transposeRows(machine, prolongation),
    multiplyRows(machine, fine.sparse, prolongation),
  );
  const rowSums = machine.allocate(8 * groups.count);
  machine.run("sumRows", groupTasks(groups.count), [groups.count, sparse.start, sparse.values, rowSums]);
  const operator = { layout, gridAt, lines, stencil, first, groups, sparse, rowSums };
  return [{ operator, unknowns, fixed, free: countFree(numbering.count, fixed) }, transfer];
}

function typicalEntry({ survey, problem }: LinearSystem): number {
  let greatest = 0;
  problem.basis.mesh.grids.forEach(({ cells }, g) => {
    for (const conductance of survey.conductances[g][0])
      greatest = Math.max(greatest, conductance / (cells[1] * cells[2]));
  });
  return greatest || 1;
}

/** With `coarsen` false there is one level, to be factorised. */
export function buildHierarchy(machine: Machine, system: LinearSystem, coarsen: boolean): Hierarchy {
  const { problem, survey, definite } = system;
  const { solid } = problem.basis.mesh;
  const scale = 1 / typicalEntry(system);
  const levels = [finestLevel(machine, system, scale)];
  const transfers: Transfer[] = [];
  const chords = chordsOf(solid.coarse);
  const walls = dirichletSides(solid, problem.conditions);
  let layers: Coarsening["layers"] = finestLayers(chords, survey);
  for (let depth = 0; coarsen; depth++) {
    const { operator, free } = levels[depth];
    let chosen = strongChords(chords, survey, layers);
    if (!chosen.includes(true) && free > TUNING.mostFactorised)
      chosen = layers.map(({ widths }) => widths.length > 1);
    if (
      depth > 0 &&
      (free <= TUNING.coarsest[definite ? "definite" : "indefinite"] || !chosen.includes(true))
    )
      break;
    // Where convection dominates a cell, a smoother diverges on the Galerkin matrix.
    if (operator.first !== CENTRE && survey.peclet * 2 ** depth > 1)
      machine.run("upwindStencil", operator.lines.count, [operator.lines.address, operator.stencil]);
    const coarsening = coarsenChords(chords, layers, chosen);
    const [level, transfer] = coarserLevel(machine, solid, walls, operator, coarsening);
    levels.push(level);
    transfers.push(transfer);
    ({ layers } = coarsening);
  }
  return { levels, transfers, scale };
}
