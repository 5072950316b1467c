import { endOf, numberUnknowns, unknownAt } from "../../../stages/basis/index.js";
import { cellCounts, enhancedCells, latticeSampler, nodeSlot } from "../../../stages/hybrid-mesh/index.js";
import type { Grid, HybridMesh, LatticeSampler } from "../../../stages/hybrid-mesh/index.js";
import { product, range, sum, triple, type Triple } from "../../../stages/numerics/index.js";
import { lagrangeNodes } from "./lagrange-nodes.js";
import { NO_POINT, type Nodes } from "./nodes.js";

/** The enhanced cells as Lagrange hexahedra. They share their points with each other and with the cells inside. */
export interface Layer {
  readonly order: number;
  /** For each cell of the mesh, 1 if it is enhanced. */
  readonly kinds: Readonly<Uint8Array>;
  /** The points of one enhanced cell after another. */
  readonly connectivity: Readonly<Int32Array>;
  /** x, y, z and u of each point that follows the nodes. */
  readonly samples: Readonly<Float64Array>;
}

/** With up to so many curved cell sides, order 4 is worth its size. Above, order 2 is as round to the eye. */
const FEW_CURVED_SIDES = 2000;

/** Even, so that a cell has a point at its centre; and of the whole solid, so that all parts of a mesh agree. */
export function orderFor({ solid }: Pick<HybridMesh, "solid">): number {
  const curvedSides = cellCounts(solid).flatMap((cells, block) =>
    solid.blocks[block].sides.map(({ enhanced }, side) => (enhanced ? product(cells) / cells[side >> 1] : 0)),
  );
  return sum(curvedSides) <= FEW_CURVED_SIDES ? 4 : 2;
}

/** Gives the point at (a, b, c) of a grid's lattice, and calls `add` for one that is new. */
type PointFinder = (a: number, b: number, c: number, add: () => number) => number;

/** The points on blocks' walls are matched by numbering them as the nodes of a mesh `order` times as fine. */
function pointFinders({ solid }: HybridMesh, order: number, nodes: Nodes): (grid: Grid) => PointFinder {
  const sizes = cellCounts(solid).map((cells) => triple((axis) => order * cells[axis]));
  const numbering = numberUnknowns(solid, sizes, false);
  const onWalls = new Int32Array(numbering.skinCount).fill(NO_POINT);
  return (grid) => {
    const [n0, n1, n2] = sizes[grid.block];
    const inside = new Map<number, number>();
    return (a, b, c, add) => {
      if (a % order === 0 && b % order === 0 && c % order === 0) {
        const node = nodes.points[nodeSlot(grid, a / order, b / order, c / order)];
        if (node !== NO_POINT) return node;
      }
      const k = c + order * grid.firstLayer;
      if (a % n0 === 0 || b % n1 === 0 || k % n2 === 0) {
        const id = unknownAt(numbering, grid.block, [endOf(a, n0), endOf(b, n1), endOf(k, n2)], [a, b, k]);
        return onWalls[id] === NO_POINT ? (onWalls[id] = add()) : onWalls[id];
      }
      const key = a + n0 * (b + n1 * c);
      let point = inside.get(key);
      if (point === undefined) inside.set(key, (point = add()));
      return point;
    };
  };
}

const evenPlanes = ({ cells }: Grid, order: number): Triple<number[]> =>
  triple((axis) => range(order * cells[axis] + 1).map((plane) => plane / order));

export function curvedLayer(
  mesh: HybridMesh,
  nodes: Nodes,
  fields: readonly Readonly<Float64Array>[],
  order: number,
): Layer {
  const lattice = lagrangeNodes(order);
  const kinds = new Uint8Array(mesh.cells.interior + mesh.cells.enhanced);
  const connectivity = new Int32Array(mesh.cells.enhanced * lattice.length);
  // Room for the case that no point is shared; pages that are never written cost nothing.
  const samples = new Float64Array(4 * connectivity.length);
  const values = new Float64Array(4);
  const finderOf = pointFinders(mesh, order, nodes);
  let [firstCell, written, count] = [0, 0, 0];
  let [a, b, c] = [0, 0, 0];
  let sample: LatticeSampler;
  const add = (): number => {
    sample(a, b, c, values);
    samples.set(values, 4 * count);
    return nodes.slots.length + count++;
  };
  for (const grid of mesh.grids) {
    const find = finderOf(grid);
    sample = latticeSampler(grid, evenPlanes(grid, order), fields);
    for (const { index } of enhancedCells({ ...mesh, grids: [grid] })) {
      kinds[firstCell + index[0] + grid.cells[0] * (index[1] + grid.cells[1] * index[2])] = 1;
      for (const node of lattice) {
        a = order * index[0] + node[0];
        b = order * index[1] + node[1];
        c = order * index[2] + node[2];
        connectivity[written++] = find(a, b, c, add);
      }
    }
    firstCell += product(grid.cells);
  }
  return { order, kinds, connectivity, samples: samples.subarray(0, 4 * count) };
}
