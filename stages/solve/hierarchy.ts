import {
  dirichletSides,
  loadLines,
  makeGroups,
  NEIGHBOURS,
  unlinkCollapsed,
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
}

function countFree(count: number, fixed: Readonly<Uint8Array>): number {
  let free = count;
  for (let unknown = 0; unknown < fixed.length; unknown++) free -= fixed[unknown];
  return free;
}

const finestLevel = ({ problem, matrix }: LinearSystem): Level => ({
  operator: matrix.operator,
  unknowns: problem.basis.unknowns,
  fixed: problem.prescribed.fixed,
  free: countFree(problem.basis.dofs, problem.prescribed.fixed),
});

/** A level with added diffusion: where convection dominates a cell, a smoother diverges on the Galerkin matrix. */
function upwinded(machine: Machine, level: Level): Level {
  const { lines, layout, remainders } = level.operator;
  // The finest stencil is the system's own, and stays as it is.
  const stencil = remainders
    ? machine.duplicate(level.operator.stencil, 4 * NEIGHBOURS * layout.slots)
    : level.operator.stencil;
  machine.run("upwindStencil", lines.count, [lines.address, stencil]);
  return { ...level, operator: { ...level.operator, stencil, remainders: 0 } };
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
  const operator = {
    layout,
    gridAt,
    lines,
    stencil,
    first,
    remainders: 0,
    scale: fine.scale,
    groups,
    sparse,
    rowSums,
  };
  unlinkCollapsed(machine, operator);
  return [{ operator, unknowns, fixed, free: countFree(numbering.count, fixed) }, transfer];
}

/** With `coarsen` false there is one level, to be factorised. */
export function buildHierarchy(machine: Machine, system: LinearSystem, coarsen: boolean): Hierarchy {
  const { problem, survey, definite } = system;
  const { solid } = problem.basis.mesh;

  const levels = [finestLevel(system)];
  const transfers: Transfer[] = [];
  const chords = chordsOf(solid.coarse);
  const walls = dirichletSides(solid, problem.conditions);
  let layers: Coarsening["layers"] = finestLayers(chords, survey);
  for (let depth = 0; coarsen; depth++) {
    const { free } = levels[depth];
    let chosen = strongChords(chords, survey, layers);
    if (!chosen.includes(true) && free > TUNING.mostFactorised)
      chosen = layers.map(({ widths }) => widths.length > 1);
    if (
      depth > 0 &&
      (free <= TUNING.coarsest[definite ? "definite" : "indefinite"] || !chosen.includes(true))
    )
      break;
    if (!system.symmetric && survey.peclet * 2 ** depth > 1) levels[depth] = upwinded(machine, levels[depth]);
    const coarsening = coarsenChords(chords, layers, chosen);
    const [level, transfer] = coarserLevel(machine, solid, walls, levels[depth].operator, coarsening);
    levels.push(level);
    transfers.push(transfer);
    ({ layers } = coarsening);
  }
  return { levels, transfers };
}
