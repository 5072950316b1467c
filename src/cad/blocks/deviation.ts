import { evaluateNurbs, type Patch } from "../../../stages/geometry/index.js";
import { distance, dot, minus, type Point } from "../../../stages/numerics/index.js";
import { groupBy } from "../groups.js";
import { cornersOf, keyOf, type MeshElement } from "../msh/mesh.js";
import { nodeLattice } from "../msh/node-order.js";
import { bezier } from "./bezier.js";
import type { HexMesh } from "./hex-mesh.js";
import { heightOver } from "./planes.js";

const STEPS = 4;
/** A point on a patch's edge may have its foot this far into the next patch, which this one then stands for. */
const OVERHANG = 0.1;

/** Gauss–Newton from (u, v). It never gives less than the true distance. */
function distanceToPatch(patch: Patch, [u, v]: readonly number[], target: Point): number {
  const inside = (t: number): number => Math.min(1 + OVERHANG, Math.max(-OVERHANG, t));
  let least = Infinity;
  for (let step = 0; step < STEPS; step++) {
    const {
      point,
      derivatives: [a, b],
    } = evaluateNurbs(patch, [u, v]);
    if (!(distance(point, target) < 0.99 * least)) break;
    least = distance(point, target);
    const miss = minus(target, point);
    const area = dot(a, a) * dot(b, b) - dot(a, b) ** 2;
    u = inside(u + (dot(a, miss) * dot(b, b) - dot(b, miss) * dot(a, b)) / area);
    v = inside(v + (dot(b, miss) * dot(a, a) - dot(a, miss) * dot(a, b)) / area);
  }
  return least;
}

/** The inverse of `barycentric`: u solves u² − (3 + 2a − 2b)·u + 6a = 0, and u − v = 2a − 2b. */
function parametersAt(a: number, b: number): number[] {
  const half = 1.5 + a - b;
  const u = half - Math.sqrt(half * half - 6 * a);
  return [u, u - 2 * (a - b)];
}

/** For each triangle, the greatest distance of its nodes from the blocks' sides that cover it. */
export function deviationsOf(
  { degree, points, hexes }: HexMesh,
  triangles: readonly MeshElement[],
): number[] {
  const covering = groupBy(
    hexes.flatMap(({ sides }) => sides.flatMap((side) => side ?? [])),
    ({ corners }) => [keyOf(corners)],
  );
  return triangles.map((triangle) => {
    const { order } = triangle.type;
    let greatest = 0;
    for (const { facet, corners, net } of covering.get(keyOf(cornersOf(triangle))) ?? []) {
      const patch =
        net &&
        bezier(
          degree,
          2,
          net.map((index) => points[index]),
        );
      nodeLattice(triangle.type).forEach(([i, j], node) => {
        const [own, a, b] = corners.map(
          (corner) => [order - i - j, i, j][triangle.nodes.indexOf(corner)] / order,
        );
        if (own < Math.max(a, b)) return;
        const target = triangle.points[node];
        greatest = Math.max(
          greatest,
          patch
            ? distanceToPatch(patch, parametersAt(a, b), target)
            : Math.abs(heightOver(facet.plane!, target)),
        );
      });
    }
    return greatest;
  });
}
