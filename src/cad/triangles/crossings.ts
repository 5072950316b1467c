import { boxAround, cubesUnder, hashBoxes } from "../../../stages/geometry/index.js";
import { cross, dot, minus, norm, type Point } from "../../../stages/numerics/index.js";
import { sidesOf, type Triangle, type Triangulation } from "./triangulation.js";

/** Shares of an edge or a triangle by which a crossing may miss, since Gmsh also fails where they all but touch. */
const NEAR = 1e-6;
/** The cosine of the angle within which it takes two triangles at an edge to lie on each other. */
const SHUT = Math.cos((0.3 * Math.PI) / 180);

/** Möller and Trumbore's test. */
function pierces(from: Point, to: Point, [a, b, c]: readonly Point[]): boolean {
  const [along, first, second, start] = [minus(to, from), minus(b, a), minus(c, a), minus(from, a)];
  const [p, q] = [cross(along, second), cross(start, first)];
  const determinant = dot(first, p);
  if (Math.abs(determinant) <= 1e-10 * norm(along) * norm(first) * norm(second)) return false;
  const [u, v, t] = [dot(start, p), dot(along, q), dot(second, q)].map((x) => x / determinant);
  return Math.min(u, v, 1 - u - v, t, 1 - t) > -NEAR;
}

/** The straight triangles that pass through others or lie on them, as the chords of a thin curved wall do. */
export function crossingTriangles({ points, triangles, around }: Triangulation): Triangle[] {
  const all = [...triangles];
  const places = all.map(({ corners }) => corners.map((vertex) => points[vertex]));
  const boxes = places.map(boxAround);
  const { spacing, cubes } = hashBoxes(boxes, () => 0);
  const found = new Set<Triangle>();
  all.forEach((triangle, i) => {
    const { min, max } = boxes[i];
    for (const j of new Set(cubesUnder(boxes[i], 0, spacing).flatMap((hash) => cubes.get(hash)!))) {
      if (min.some((x, c) => x > boxes[j].max[c] || max[c] < boxes[j].min[c])) continue;
      const isFree = (side: readonly number[]): boolean => !side.some((end) => all[j].corners.includes(end));
      if (
        sidesOf(triangle).some((side) => isFree(side) && pierces(points[side[0]], points[side[1]], places[j]))
      )
        found.add(triangle).add(all[j]);
    }
  });
  for (const [first, second] of around.values()) {
    if (!second) continue;
    const [a, b] = first.corners.filter((corner) => second.corners.includes(corner));
    const [m, n] = [first, second].map(({ corners }) =>
      cross(minus(points[b], points[a]), minus(points[corners.find((k) => k !== a && k !== b)!], points[a])),
    );
    if (dot(m, n) > SHUT * norm(m) * norm(n)) found.add(first).add(second);
  }
  return [...found];
}
