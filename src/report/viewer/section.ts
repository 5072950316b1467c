import type { BufferGeometry } from "three";
import { edgeCorner } from "../../../stages/geometry/index.js";
import { POINT_FLOATS, pointOf, type Model } from "./model.js";
import { NO_FACE, Triangles } from "./triangles.js";

const EDGES = Array.from({ length: 12 }, (_, edge) => [edgeCorner(edge, 0), edgeCorner(edge, 1)]);

/** Where a plane cuts a hexahedron's edges, as a fan of triangles about their mean. */
function addPolygon(triangles: Triangles, corners: readonly number[][], axis: number, level: number): void {
  const crossings = EDGES.flatMap(([from, to]) => {
    const [a, b] = [corners[from], corners[to]];
    if (a[axis] < level === b[axis] < level) return [];
    const share = (level - a[axis]) / (b[axis] - a[axis]);
    return [a.map((start, n) => start + share * (b[n] - start))];
  });
  const mean = crossings[0].map(
    (_, n) => crossings.reduce((total, point) => total + point[n], 0) / crossings.length,
  );
  const [p, q] = [(axis + 1) % 3, (axis + 2) % 3];
  const angle = (point: readonly number[]): number => Math.atan2(point[q] - mean[q], point[p] - mean[p]);
  crossings.sort((a, b) => angle(a) - angle(b));
  crossings.forEach((point, n) => triangles.add(NO_FACE, mean, point, crossings[(n + 1) % crossings.length]));
}

/** The solid's section by the plane on which one coordinate has this level. */
export function sectionOf(
  model: Model,
  axis: number,
  level: number,
  hidden: ReadonlySet<number> = new Set(),
): BufferGeometry {
  const triangles = new Triangles();
  for (const { first, size, stride } of model.lattices.filter(({ region }) => !hidden.has(region))) {
    const offsets = [0, stride[2]].flatMap((k) => [k, k + 1, k + stride[1], k + stride[1] + 1]);
    for (let k = 0; k < size[2] - 1; k++)
      for (let j = 0; j < size[1] - 1; j++)
        for (let i = 0; i < size[0] - 1; i++) {
          const start = first + i + j * stride[1] + k * stride[2];
          let below = 0;
          for (const offset of offsets)
            if (model.points[POINT_FLOATS * (start + offset) + axis] < level) below++;
          if (below === 0 || below === 8) continue;
          addPolygon(
            triangles,
            offsets.map((offset) => pointOf(model, start + offset)),
            axis,
            level,
          );
        }
  }
  const geometry = triangles.geometry();
  geometry.computeVertexNormals();
  return geometry;
}
