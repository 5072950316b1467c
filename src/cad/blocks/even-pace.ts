import { cross, distance, dot, minus, sum, times, type Point } from "../../../stages/numerics/index.js";
import { elementPoint } from "../msh/element-map.js";
import type { MeshElement } from "../msh/mesh.js";
import { nodeLattice } from "../msh/node-order.js";

const SLIDING_STEPS = 3;

const pointAt = (triangle: MeshElement, [, u, v]: readonly number[]): Point =>
  elementPoint(triangle, [u, v, 0]);

/** The c for which t + c·t(1 − t)(1 − 2t) runs along the edge opposite a corner at an even pace. */
function unevenness(triangle: MeshElement, corner: number): number {
  const points = [0, 0.25, 0.5, 0.75, 1].map((t) => pointAt(triangle, [1 - t, t].toSpliced(corner, 0, 0)));
  const quarters = [0, 1, 2, 3].map((k) => distance(points[k], points[k + 1]));
  return ((8 / 3) * (quarters[1] + quarters[2] - quarters[0] - quarters[3])) / sum(quarters);
}

function withEvenEdges(triangle: MeshElement): MeshElement {
  const [bc, ca, ab] = [0, 1, 2].map((corner) => unevenness(triangle, corner));
  const points = nodeLattice(triangle.type).map((node) => {
    const [b, c] = times(1 / triangle.type.order, node);
    const a = 1 - b - c;
    const weights: Point = [a * (1 + b * ab + c * ca), b * (1 + a * ab + c * bc), c * (1 + a * ca + b * bc)];
    return pointAt(triangle, times(1 / sum(weights), weights));
  });
  return { ...triangle, points };
}

/** Seen across the plane of the corners, the inner nodes come to lie where a blend of the edges puts them. */
function withSmoothInside(triangle: MeshElement): MeshElement {
  const { type, points } = triangle;
  const outline = { ...triangle, type: { ...type, complete: false } };
  const [first, second] = [minus(points[1], points[0]), minus(points[2], points[0])];
  const normal = cross(first, second);
  const [alongU, alongV] = [cross(second, normal), cross(normal, first)].map((dual) =>
    times(1 / dot(normal, normal), dual),
  );
  const slid = nodeLattice(type).map((node, i) => {
    if (i < 3 * type.order) return points[i];
    let at = times(1 / type.order, node);
    const target = elementPoint(outline, at);
    let point = points[i];
    for (let step = 0; step < SLIDING_STEPS; step++) {
      const miss = minus(target, point);
      at = [at[0] + dot(miss, alongU), at[1] + dot(miss, alongV), 0];
      point = elementPoint(triangle, at);
    }
    return point;
  });
  return { ...triangle, points: slid };
}

/**
 * The same surface with its nodes slid to where a polynomial follows it best. Gmsh projects evenly spaced points
 * of the chords, which makes a cubic's error several times larger, and its inner nodes follow no smooth map.
 */
export const evenlyPaced = (triangle: MeshElement): MeshElement => withSmoothInside(withEvenEdges(triangle));
