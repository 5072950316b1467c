import type { Solid } from "../../stages/geometry/index.js";
import { cellAt, cellCounts, layOut, nodeSlot, placeNodes } from "../../stages/hybrid-mesh/index.js";
import { refineSolid } from "../../stages/knot-insertion/index.js";
import { product, range, sum, triple, type Triple } from "../../stages/numerics/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { positionAndValue, sampleSolution } from "../output/index.js";
import { stepsBefore, stepsInCell } from "./scene.js";

/** A solid sampled evenly in each block: finely enough to look round, and no finer however fine its mesh is. */
export interface Lattices {
  readonly solid: Solid;
  /** The points along each axis of each block. */
  readonly sizes: readonly Triple<number>[];
  readonly cellsPerStep: number;
  readonly degree?: number;
  /** x, y, z and perhaps u, block by block with axis 0 fastest. */
  readonly quantities: readonly Readonly<Float64Array>[];
}

const MOST_POINTS = 400_000;
/** Steps across a coarse cell that make a quarter circle look round. */
const ROUND = 16;
/** With fewer steps, a curved block shows facets. */
const FEW = 4;
/** Steps across a cell, for each degree above the first, that make its polynomials look smooth. */
const SMOOTH = 4;

const latticeSizes = (coarse: Solid, steps: number): Triple<number>[] =>
  cellCounts(coarse).map((cells) => triple((axis) => steps * cells[axis] + 1));

const evenFactor = (count: number): number => count & -count;

/** The same in every coarse cell, so that blocks' lattices meet. If there is room, they hold the cells' corners. */
function stepsFor(coarse: Solid, divisions: number, degree: number): number {
  const wanted = divisions * Math.max(Math.ceil(ROUND / divisions), SMOOTH * (degree - 1));
  let most = 1;
  while (most < wanted && sum(latticeSizes(coarse, most + 1).map(product)) <= MOST_POINTS) most++;
  const onNodes = most - (most % divisions);
  if (onNodes >= Math.max(FEW, degree * divisions)) return onNodes;
  // Planes move to the nearest samples. Blocks that run opposite ways would disagree on one half-way between two.
  return evenFactor(most) > evenFactor(divisions * stepsInCell(divisions / most)) ? most - 1 : most;
}

const LEFT_OUT = -1;

/** For each sample along the longest line of cells, its plane of the lattice or `LEFT_OUT`. */
function planesOfSamples(sizes: readonly Triple<number>[], cellsPerStep: number): Int32Array {
  const count = sizes.reduce((most, size) => Math.max(most, ...size), 0);
  const planes = new Int32Array(stepsBefore(count - 1, cellsPerStep) + 1).fill(LEFT_OUT);
  for (let n = 0; n < count; n++) planes[stepsBefore(n, cellsPerStep)] = n;
  return planes;
}

export function solutionLattices(solution: Solution): Lattices {
  const { mesh, degree } = solution.problem.basis;
  const { coarse, divisions } = mesh.solid;
  const steps = stepsFor(coarse, divisions, degree);
  const [sizes, cellsPerStep] = [latticeSizes(coarse, steps), divisions / steps];
  const [m, planes] = [stepsInCell(cellsPerStep), planesOfSamples(sizes, cellsPerStep)];
  let total = 0;
  const firsts = sizes.map((size) => (total += product(size)) - product(size));
  const quantities = range(4).map(() => new Float64Array(total));
  const places = range(m + 1).map((n) => n / m);
  // With one step in a cell, a plane is taken from the layer after it, and the last from the one before.
  const wanted = (grid: number, axis: number, index: number): boolean =>
    m > 1 || planes[index] !== LEFT_OUT || index === mesh.grids[grid].cells[axis] - 1;
  const sampling = { fields: positionAndValue, places: [places, places], wanted };
  sampleSolution(solution, sampling, (grid, cell, _, values, at, count) => {
    const [[i, j, k], size] = [cellAt(mesh, grid, cell).index, sizes[grid]];
    for (let c = m * k; c <= m * k + m; c++)
      for (let b = m * j; b <= m * j + m; b++)
        for (let a = m * i; a <= m * i + m; a++, at += 2) {
          if (planes[a] === LEFT_OUT || planes[b] === LEFT_OUT || planes[c] === LEFT_OUT) continue;
          const point = firsts[grid] + planes[a] + size[0] * (planes[b] + size[1] * planes[c]);
          for (let n = 0; n < 4; n++) quantities[n][point] = values[at + 2 * n * count];
        }
  });
  return { solid: coarse, sizes, cellsPerStep, degree, quantities };
}

/** The nodes of a mesh, which is not checked: a solid whose cells fold is one that its user needs to see. */
export function solidLattices(solid: Solid): Lattices {
  const steps = stepsFor(solid, 1, 1);
  const refined = refineSolid(solid, steps);
  const layout = layOut(cellCounts(refined));
  const coordinates = placeNodes(refined, layout, false);
  const sizes = latticeSizes(solid, steps);
  const quantities = range(3).map(() => new Float64Array(sum(sizes.map(product))));
  let point = 0;
  for (const grid of layout.grids)
    for (let k = 0; k <= grid.cells[2]; k++)
      for (let j = 0; j <= grid.cells[1]; j++)
        for (let i = 0; i <= grid.cells[0]; i++, point++)
          for (let c = 0; c < 3; c++)
            quantities[c][point] = coordinates[c * layout.slots + nodeSlot(grid, i, j, k)];
  return { solid, sizes, cellsPerStep: 1 / steps, quantities };
}
