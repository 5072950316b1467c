import type { Solid } from "../../stages/geometry/index.js";
import { cellCounts, latticeSampler, layOut, placeNodes } from "../../stages/hybrid-mesh/index.js";
import type { Layout } from "../../stages/hybrid-mesh/index.js";
import { refineSolid } from "../../stages/knot-insertion/index.js";
import { product, range, sum, triple, view, type Triple } from "../../stages/numerics/index.js";
import type { Solution } from "../../stages/solve/index.js";
import { coordinateFields, solutionFields } from "../output/index.js";

/** A solid sampled evenly in each block: finely enough to look round, and no finer however fine its mesh is. */
export interface Lattices {
  readonly solid: Solid;
  /** The points along each axis of each block. */
  readonly sizes: readonly Triple<number>[];
  readonly cellsPerStep: number;
  /** x, y, z and perhaps u, block by block with axis 0 fastest. */
  readonly quantities: readonly Readonly<Float64Array>[];
}

const MOST_POINTS = 400_000;
/** Steps across a coarse cell that make a quarter circle look round. */
const ROUND = 16;
/** With fewer steps, a curved block shows facets. */
const FEW = 4;

const latticeSizes = (coarse: Solid, steps: number): Triple<number>[] =>
  cellCounts(coarse).map((cells) => triple((axis) => steps * cells[axis] + 1));

/** The same in every coarse cell, so that blocks' lattices meet. If there is room, they hold the mesh's nodes. */
function stepsFor(coarse: Solid, divisions: number): number {
  const wanted = divisions * Math.ceil(ROUND / divisions);
  let most = 1;
  while (most < wanted && sum(latticeSizes(coarse, most + 1).map(product)) <= MOST_POINTS) most++;
  const onNodes = most - (most % divisions);
  return onNodes < FEW ? most : onNodes;
}

function sample(
  { grids }: Layout,
  sizes: readonly Triple<number>[],
  fields: readonly Readonly<Float64Array>[],
): Float64Array[] {
  const quantities = fields.map(() => new Float64Array(sum(sizes.map(product))));
  const values = new Float64Array(fields.length);
  let point = 0;
  for (const grid of grids) {
    const size = sizes[grid.block];
    const planes = triple((axis) => range(size[axis]).map((n) => (n * grid.cells[axis]) / (size[axis] - 1)));
    const sampleAt = latticeSampler(grid, planes, fields);
    for (let c = 0; c < size[2]; c++)
      for (let b = 0; b < size[1]; b++)
        for (let a = 0; a < size[0]; a++, point++) {
          sampleAt(a, b, c, values);
          for (let n = 0; n < values.length; n++) quantities[n][point] = values[n];
        }
  }
  return quantities;
}

export function solutionLattices(solution: Solution): Lattices {
  const { mesh } = solution.problem.basis;
  const { coarse, divisions } = mesh.solid;
  const steps = stepsFor(coarse, divisions);
  const sizes = latticeSizes(coarse, steps);
  const quantities = sample(mesh, sizes, solutionFields(solution));
  return { solid: coarse, sizes, cellsPerStep: divisions / steps, quantities };
}

/** The nodes of a mesh, which is not checked: a solid whose cells fold is one that its user needs to see. */
export function solidLattices(solid: Solid): Lattices {
  const steps = stepsFor(solid, 1);
  const refined = refineSolid(solid, steps);
  const layout = layOut(cellCounts(refined));
  const fields = coordinateFields({ ...layout, coordinates: view(placeNodes(refined, layout, false)) });
  const sizes = latticeSizes(solid, steps);
  return { solid, sizes, cellsPerStep: 1 / steps, quantities: sample(layout, sizes, fields) };
}
