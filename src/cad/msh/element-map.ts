import { dot, minus, range, type Point } from "../../../stages/numerics/index.js";
import type { ElementType } from "./element-types.js";
import type { MeshElement } from "./mesh.js";
import { nodeLattice, referenceOf } from "./node-order.js";

/** Σ wᵢ·pᵢ for weights that add up to 1, measured from the first point to keep the digits. */
export function blend(points: readonly Point[], weights: readonly number[]): Point {
  const [origin] = points;
  let [x, y, z] = [0, 0, 0];
  for (let i = 1; i < weights.length; i++) {
    x += weights[i] * (points[i][0] - origin[0]);
    y += weights[i] * (points[i][1] - origin[1]);
    z += weights[i] * (points[i][2] - origin[2]);
  }
  return [origin[0] + x, origin[1] + y, origin[2] + z];
}

/** The polynomial in s that is 1 at `node` and 0 at the other whole numbers from `first` to `last`. */
function lagrange(s: number, node: number, first: number, last: number): number {
  let value = 1;
  for (let k = first; k <= last; k++) if (k !== node) value *= (s - k) / (node - k);
  return value;
}

/** The factors that one barycentric coordinate t gives the nodes' functions (Silvester's polynomials). */
function simplexFactors(order: number, t: number): number[] {
  const factors = [1];
  for (let k = 0; k < order; k++) factors.push((factors[k] * (order * t - k)) / (k + 1));
  return factors;
}

function completeWeights({ shape, order }: ElementType, lattice: readonly Point[], at: Point): number[] {
  if (shape === "hexahedron") {
    const [a, b, c] = at.map((t) => range(order + 1).map((node) => lagrange(order * t, node, 0, order)));
    return lattice.map(([i, j, k]) => a[i] * b[j] * c[k]);
  }
  const [a, b, c, rest] = [...at, 1 - at[0] - at[1] - at[2]].map((t) => simplexFactors(order, t));
  return lattice.map(
    (node) => a[node[0]] * b[node[1]] * c[node[2]] * rest[order - node[0] - node[1] - node[2]],
  );
}

/** The linear element, plus each edge's departure from its chord, blended into the element. */
function incompleteWeights(type: ElementType, at: Point): number[] {
  const { corners, edges } = referenceOf(type);
  const { shape, order } = type;
  const linear = completeWeights({ ...type, order: 1 }, corners, at);
  const weights = [...linear];
  for (const [a, b] of edges) {
    const t =
      shape === "hexahedron"
        ? dot(minus(at, corners[a]), minus(corners[b], corners[a]))
        : (1 + linear[b] - linear[a]) / 2;
    const bubble = shape === "hexahedron" ? (linear[a] + linear[b]) * t * (1 - t) : linear[a] * linear[b];
    for (let node = 1; node < order; node++) {
      const share = node / order;
      const weight = (bubble * lagrange(order * t, node, 1, order - 1)) / (share * (1 - share));
      weights.push(weight);
      weights[a] -= (1 - share) * weight;
      weights[b] -= share * weight;
    }
  }
  return weights;
}

/** The point of a triangle, tetrahedron or hexahedron at coordinates in the unit simplex or cube. */
export const elementPoint = ({ type, points }: MeshElement, at: Point): Point =>
  blend(points, type.complete ? completeWeights(type, nodeLattice(type), at) : incompleteWeights(type, at));

/** The point of a triangle or tetrahedron at barycentric coordinates over some of its corners, given as node tags. */
export function simplexPoint(
  element: MeshElement,
  corners: readonly number[],
  weights: readonly number[],
): Point {
  const weightOf = (corner: number): number =>
    corner < element.type.cornerCount ? (weights[corners.indexOf(element.nodes[corner])] ?? 0) : 0;
  return elementPoint(element, [weightOf(1), weightOf(2), weightOf(3)]);
}
