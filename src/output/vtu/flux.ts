import { REGION, STATE, uses } from "../../../stages/fields/index.js";
import { range } from "../../../stages/numerics/index.js";
import type { SampleVisitor } from "../../../stages/operator/index.js";
import { timesDiffusion } from "../../../stages/physics/index.js";
import { sampleSolution } from "../results.js";
import { latticeLister, type Piece } from "./piece.js";
import { evenPlaces, type PointValues } from "./points.js";
import { quickFluxes } from "./quick-flux.js";

const sampleFlux = ({ solution }: Piece, places: readonly number[][], visit: SampleVisitor): void =>
  sampleSolution(
    solution,
    {
      fields: (u) => timesDiffusion(solution.problem.form.diffusion, u.gradient),
      placesIn: (enhanced) => places[+enhanced],
    },
    visit,
  );

/** K∇u at the centre of each cell of the file, where a K that jumps between cells is clear. */
export function cellFluxes(piece: Piece, points: PointValues): Iterable<Float32Array> {
  const { cuts, orders, firstCells, layer } = piece;
  const isPlain = !piece.solution.problem.form.diffusion.some((k) => uses(k, REGION) || uses(k, STATE));
  if (orders[0] === 1 && orders[1] > 1 && isPlain) return quickFluxes(piece, points);
  const fluxes = new Float32Array(3 * cuts ** 3 * layer.kinds.length);
  const centres = range(cuts).map((n) => (n + 0.5) / cuts);
  sampleFlux(piece, [centres, centres], (grid, cell, _, values, at, count) => {
    for (let q = 0, to = 3 * count * (firstCells[grid] + cell); q < count; q++)
      for (let c = 0; c < 3; c++) fluxes[to++] = values[at + 2 * (c * count + q)];
  });
  return [fluxes];
}

/** Of a cell's width. On the side itself, K may be the neighbour's, and at a pole the map has no inverse. */
const INSET = 1e-6;

/** K∇u at each point: the mean over the cells that share it. */
export function pointFluxes(piece: Piece): Float32Array {
  const { orders, layer } = piece;
  const [fluxes, shares] = [new Float32Array(3 * layer.pointCount), new Uint16Array(layer.pointCount)];
  const places = orders.map((order) => evenPlaces(order).map((t) => Math.max(INSET, Math.min(t, 1 - INSET))));
  const [listPoints, list] = [latticeLister(piece), new Int32Array(places[1].length ** 3)];
  sampleFlux(piece, places, (grid, cell, _, values, at, count) => {
    listPoints(grid, cell, list, 0);
    for (let q = 0; q < count; q++) {
      const share = 1 / ++shares[list[q]];
      for (let c = 0, to = 3 * list[q]; c < 3; c++, to++)
        fluxes[to] += share * (values[at + 2 * (c * count + q)] - fluxes[to]);
    }
  });
  return fluxes;
}
