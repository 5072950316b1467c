import type { Field } from "../../../stages/fields/index.js";
import { range } from "../../../stages/numerics/index.js";
import { fieldBatch } from "./field-batch.js";
import { lagrangeNodes } from "./lagrange-nodes.js";
import { cellBatches, type Piece } from "./piece.js";

/** Writes the centre's x, y, z and u, then multiples of their slopes along each of the cell's axes: 4 × 4 numbers. */
type CentreJet = (connectivity: Readonly<Int32Array>, first: number, jet: Float64Array) => void;

const trilinearJet =
  ({ at }: Piece): CentreJet =>
  (points, first, jet) => {
    for (let c = 0; c < 4; c++) {
      const f0 = at(points[first], c);
      const f1 = at(points[first + 1], c);
      const f2 = at(points[first + 2], c);
      const f3 = at(points[first + 3], c);
      const f4 = at(points[first + 4], c);
      const f5 = at(points[first + 5], c);
      const f6 = at(points[first + 6], c);
      const f7 = at(points[first + 7], c);
      jet[c] = (f0 + f1 + f2 + f3 + f4 + f5 + f6 + f7) / 8;
      jet[4 + c] = f1 - f0 + (f2 - f3) + (f5 - f4) + (f6 - f7);
      jet[8 + c] = f3 - f0 + (f2 - f1) + (f7 - f4) + (f6 - f5);
      jet[12 + c] = f4 - f0 + (f5 - f1) + (f6 - f2) + (f7 - f3);
    }
  };

/** Central differences about the middle point. They give the gradient of a linear function exactly. */
function curvedJet({ at, layer: { order } }: Piece): CentreJet {
  const nodes = lagrangeNodes(order);
  const beside = (axis: number, step: number): number =>
    nodes.findIndex((node) => node.every((index, a) => index === order / 2 + (a === axis ? step : 0)));
  const middle = beside(0, 0);
  const [before, after] = [-1, 1].map((step) => range(3).map((axis) => beside(axis, step)));
  return (points, first, jet) => {
    for (let c = 0; c < 4; c++) {
      jet[c] = at(points[first + middle], c);
      for (let axis = 0; axis < 3; axis++)
        jet[4 + 4 * axis + c] = at(points[first + after[axis]], c) - at(points[first + before[axis]], c);
    }
  };
}

/** ∇u = Σ (∂u/∂ξₘ) tₘ₊₁ × tₘ₊₂ / det, with tₘ the tangents. */
function writeGradient(jet: Readonly<Float64Array>, gradients: Float64Array, to: number): void {
  let determinant = 0;
  for (let c = 0; c < 3; c++) {
    const p = (c + 1) % 3;
    const q = (c + 2) % 3;
    const cofactor = jet[8 + p] * jet[12 + q] - jet[8 + q] * jet[12 + p];
    determinant += jet[4 + c] * cofactor;
    gradients[to + c] =
      jet[7] * cofactor +
      jet[11] * (jet[12 + p] * jet[4 + q] - jet[12 + q] * jet[4 + p]) +
      jet[15] * (jet[4 + p] * jet[8 + q] - jet[4 + q] * jet[8 + p]);
  }
  for (let c = 0; c < 3; c++) gradients[to + c] /= determinant;
}

/** K∇u at the centre of each cell, where the gradient is most accurate and a K that jumps between cells is clear. */
export function* fluxes(piece: Piece, diffusion: readonly Field[]): Generator<Float32Array> {
  const jets = [trilinearJet(piece), curvedJet(piece)];
  const sizes = [8, (piece.layer.order + 1) ** 3];
  const { positions, values: k, run } = fieldBatch(diffusion);
  const jet = new Float64Array(16);
  const gradients = new Float64Array(3 * positions[0].length);
  for (const { kinds, connectivity } of cellBatches(piece)) {
    for (let cell = 0, first = 0; cell < kinds.length; first += sizes[kinds[cell++]]) {
      jets[kinds[cell]](connectivity, first, jet);
      for (let c = 0; c < 3; c++) positions[c][cell] = jet[c];
      writeGradient(jet, gradients, 3 * cell);
    }
    run(kinds.length);
    const flux = new Float32Array(3 * kinds.length);
    for (let cell = 0, at = 0; cell < kinds.length; cell++, at += 3)
      for (let c = 0; c < 3; c++)
        flux[at + c] =
          k.length === 1
            ? k[0][cell] * gradients[at + c]
            : k[3 * c][cell] * gradients[at] +
              k[3 * c + 1][cell] * gradients[at + 1] +
              k[3 * c + 2][cell] * gradients[at + 2];
    yield flux;
  }
}
