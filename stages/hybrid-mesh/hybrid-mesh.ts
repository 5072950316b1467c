import { chordsOf, splitCoarseCells, type Solid } from "../geometry/index.js";
import { bytesToSolve, refineSolid, type RefinedSolid } from "../knot-insertion/index.js";
import {
  ADDRESSABLE_BYTES,
  attempt,
  invalidInput,
  product,
  raise,
  range,
  showPoint,
  sum,
  triple,
  partsOf,
  type EngineOption,
  type NefemError,
  type Result,
  type Triple,
} from "../numerics/index.js";
import { mapPoint } from "./cell-map.js";
import { enhancedCells, tracesAt } from "./cells.js";
import { findFolds } from "./find-fold.js";
import { layOut, type MeshPart } from "./layout.js";
import type { Cell, HybridMesh } from "./mesh.js";
import { withCoordinates } from "./coordinates.js";
import { tracesOf } from "./traces.js";

export interface MeshOptions extends EngineOption {
  /** `faceted` makes every cell trilinear, on the same vertices. */
  readonly elements?: "nefem" | "faceted";
  /** `flat` leaves the inner nodes on the straight grid of the block's corners, where convergence stalls. */
  readonly interior?: "fitted" | "flat";
  /** Builds only this share of the cells. A fold is then cured only with the engine's `parts`, as all must agree on the solid. */
  readonly part?: MeshPart;
}

const MOST_SPLITS = 4;

export const cellCounts = ({ blocks }: Solid): Triple<number>[] =>
  blocks.map(({ breaks }) => triple((axis) => breaks[axis].length - 1));

function buildMesh(solid: RefinedSolid, { elements, interior, part }: MeshOptions): HybridMesh {
  const faceted = elements === "faceted";
  const layout = layOut(
    cellCounts(solid),
    (block) => (faceted ? [] : tracesOf(solid.blocks[block], solid.vertices)),
    part,
  );
  const enhanced = enhancedCells(layout).length;
  const cells = { interior: sum(layout.grids.map((grid) => product(grid.cells))) - enhanced, enhanced };
  const partial = part !== undefined && part.count > 1;
  return withCoordinates({ ...layout, solid, faceted, partial, cells }, interior === "flat");
}

/** A folded cell's block, its index there and its centre. */
function describeFold(mesh: HybridMesh, cell: Cell): number[] {
  const { block, firstLayer } = mesh.grids[cell.grid];
  const [i, j, k] = cell.index;
  return [block, i, j, k + firstLayer, ...mapPoint(mesh, cell, [0.5, 0.5, 0.5]).position];
}

/** The error for the first fold of the first part that has one. */
function foldError(
  mesh: HybridMesh,
  folded: readonly Cell[],
  { part, engine }: MeshOptions,
): NefemError | undefined {
  const index = part?.index ?? 0;
  const [first] = partsOf(engine).least([folded.length > 0 ? index : Infinity]);
  if (first === Infinity) return undefined;
  const [block, i, j, k, x, y, z] = partsOf(engine).sum(
    first === index ? describeFold(mesh, folded[0]) : range(7).fill(0),
  );
  const position = [x, y, z] as const;
  return {
    _tag: "FoldedCell",
    place: "geometry",
    block,
    cell: [i, j, k],
    position,
    message:
      `the mesh folds near ${showPoint(position)}: the Jacobian of cell (${i}, ${j}, ${k}) of block ${block} ` +
      "is not positive. Check that the surface does not cross itself, or describe the solid with more blocks",
  };
}

/** Under a concave face a cell folds when the face sags by more than the layer is thick: shorter cells sag less. */
function shortenCells(
  mesh: HybridMesh,
  folded: readonly Cell[],
  { part, engine }: MeshOptions,
): RefinedSolid | undefined {
  const { coarse, divisions } = mesh.solid;
  const chords = chordsOf(coarse);
  const votes = range(chords.count).fill(0);
  for (const { grid, index } of folded)
    for (const { axes, nurbs } of tracesAt(mesh.grids[grid], index))
      axes.forEach((axis, parameter) => {
        if (nurbs.spaces[parameter].degree > 1) votes[chords.of[mesh.grids[grid].block][axis].chord]++;
      });
  const curved = partsOf(engine)
    .sum(votes)
    .flatMap((count, chord) => (count > 0 ? [chord] : []));
  if (curved.length === 0) return undefined;
  const split = splitCoarseCells(coarse, curved);
  const fits = bytesToSolve(split, divisions) <= ADDRESSABLE_BYTES * (part?.count ?? 1);
  return fits ? refineSolid(split, divisions) : undefined;
}

/** Stage 3: cuts the blocks into trilinear cells inside and enhanced ones along the curved boundary. */
export const hybridMesh =
  (options: MeshOptions = {}) =>
  (solid: RefinedSolid): Result<HybridMesh> =>
    attempt(() => {
      if (options.interior === "flat" && solid.blocks.length > 1)
        raise(
          invalidInput(
            "mesh.interior",
            "flat",
            "flat needs a solid of one block, such as the bump: use fitted",
          ),
        );
      let firstError: NefemError | undefined;
      let next: RefinedSolid | undefined = solid;
      for (let splits = 0; ; splits++) {
        const mesh = buildMesh(next, options);
        const folded = findFolds(mesh, options.engine);
        const error = foldError(mesh, folded, options);
        if (!error) return mesh;
        firstError ??= error;
        const canAgree = !options.part || options.engine?.parts !== undefined;
        next = splits < MOST_SPLITS && canAgree ? shortenCells(mesh, folded, options) : undefined;
        if (!next) raise(firstError);
      }
    });
