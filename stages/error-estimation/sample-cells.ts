import type { Field } from "../fields/index.js";
import { loadMesh } from "../hybrid-mesh/index.js";
import { compute, entries, triple, type EngineOption } from "../numerics/index.js";
import { boxesOf, givenField, isTrilinearBox, loadBatches, sample, sceneOn } from "../operator/index.js";
import type { CellBox, SampleVisitor } from "../operator/index.js";
import type { State } from "../physics/index.js";
import type { Solution } from "../solve/index.js";

export interface CellSampling extends EngineOption {
  /** Expressions in the position and the solution. */
  readonly fields: (u: State) => readonly Field[];
  /** The lattice's places from 0 to 1 along every axis: in trilinear cells, then in enhanced ones. Cells with none are left out. */
  readonly places: readonly (readonly number[])[];
  /** Whether a grid's layer of cells across axis 1 or 2 is wanted. By default all are. */
  readonly wanted?: (grid: number, axis: number, index: number) => boolean;
}

/** Batches take more room than the samples of their cells, so only so many cells are loaded at a time. */
const CELLS_AT_ONCE = 2 ** 14;

/** The wanted lines of cells along axis 0, some at a time. */
function* portions(boxes: readonly CellBox[], wanted: CellSampling["wanted"]): Generator<CellBox[]> {
  let portion: CellBox[] = [];
  let cells = 0;
  for (const box of boxes) {
    const { grid, low, high } = box;
    for (let k = low[2]; k < high[2]; k++)
      for (let j = low[1]; j < high[1]; j++) {
        if (wanted && !(wanted(grid, 1, j) && wanted(grid, 2, k))) continue;
        portion.push({ ...box, low: [low[0], j, k], high: [high[0], j + 1, k + 1] });
        cells += high[0] - low[0];
        if (cells < CELLS_AT_ONCE) continue;
        yield portion;
        [portion, cells] = [[], 0];
      }
  }
  if (cells > 0) yield portion;
}

/** Evaluates expressions at a lattice in each cell, with axis 0 fastest. The cells come in no particular order. */
export const sampleCells = (
  { problem: { basis }, coefficients }: Solution,
  { fields, places, wanted, engine }: CellSampling,
  visit: SampleVisitor,
): void =>
  compute(engine, (machine) => {
    const kindOf = (box: CellBox): number => (isTrilinearBox(box) ? 0 : 1);
    const all = boxesOf(basis.mesh).all();
    const rules = places.map((points) => [triple(() => ({ points, weights: points }))]);
    const scene = sceneOn(machine, loadMesh(machine, basis.mesh), basis);
    const given = { address: machine.upload(entries(coefficients)), components: 1 };
    const expressions = fields(givenField()[0]);
    const sampled = all.filter((box) => places[kindOf(box)].length > 0);
    for (const boxes of portions(sampled, wanted))
      machine.scoped(() => {
        const batches = loadBatches(machine, scene, { boxes, rulesOf: (box) => rules[kindOf(box)] });
        sample(machine, batches, { given, fields: expressions }, visit);
      });
  });
