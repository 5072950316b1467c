import { otherAxes, sideCorner } from "../../../stages/geometry/index.js";
import { cross, distance, minus, norm, range, type Point } from "../../../stages/numerics/index.js";
import { groupBy } from "../groups.js";
import { blend } from "../msh/element-map.js";
import { keyOf } from "../msh/mesh.js";
import { interpolator } from "./bezier.js";
import { facetsByEdge, splitFlatCorners } from "./flat-corners.js";
import { edgeKey, type BoundarySide, type Hex, type HexMesh } from "./hex-mesh.js";
import { projectOnto } from "./planes.js";
import { cornerViews, edgesOf, type Facet, type Plane, type Tetrahedra } from "./tetrahedra.js";

/** The barycentric coordinates of the point (u, v) of the quadrilateral at a triangle's first corner. */
function barycentric(u: number, v: number): number[] {
  const [a, b] = [u / 2 - (u * v) / 6, v / 2 - (u * v) / 6];
  return [1 - a - b, a, b];
}

export function isBent({ at }: Facet, edge: readonly number[]): boolean {
  const [start, end, ...inner] = [0, 1, 0.25, 0.5].map((t) => at(edge, [1 - t, t]));
  return inner.some(
    (point) => norm(cross(minus(point, start), minus(end, start))) > 1e-4 * distance(start, end) ** 2,
  );
}

/** The curved facets, and the planar ones with a bent edge that no curved neighbour on the boundary holds for them. */
function facetsWithPatches(mesh: Tetrahedra): Set<Facet> {
  const rims = facetsByEdge(mesh);
  const holdsEdge = (facet: Facet, edge: readonly number[]): boolean =>
    rims
      .get(keyOf(edge))!
      .every(({ plane, face, between }) => plane !== undefined || (face ?? between) === undefined) &&
    isBent(facet, edge);
  return new Set(
    [...mesh.facets.values()].filter(
      (facet) => !facet.plane || edgesOf(facet.corners).some((edge) => holdsEdge(facet, edge)),
    ),
  );
}

/** Whether a vertex between two facets may slide: not on an inner wall, nor on the rim of a face or a group. */
const isAlike = (a: Facet, b: Facet): boolean =>
  (a.face ?? a.between) !== undefined &&
  a.face === b.face &&
  a.between === b.between &&
  String(a.groups) === String(b.groups);

/** Numbers the middles of the tetrahedra's corners, edges, faces and cells. */
function middles(
  mesh: Tetrahedra,
  patched: ReadonlySet<Facet>,
  points: Point[],
  movable: Map<number, Plane | undefined>,
): (part: readonly number[]) => number {
  const touching = groupBy(mesh.facets.values(), ({ corners }) =>
    [corners, ...edgesOf(corners), ...corners.map((corner) => [corner])].map(keyOf),
  );
  const numbers = new Map<string, number>();
  const position = (part: readonly number[], key: string, source: Facet | undefined): Point => {
    const n = part.length;
    if (source)
      return source.at(
        part,
        part.map(() => 1 / n),
      );
    if (n === 1) return mesh.points.get(part[0])!;
    const corners = part.map((corner) => points[middleOf([corner])]);
    if (n === 2) return mesh.middles.get(key) ?? blend(corners, [0.5, 0.5]);
    // The centre of the quadratic simplex.
    const halves = edgesOf(part).map((edge) => points[middleOf(edge)]);
    return blend(
      [...corners, ...halves],
      [...corners.map(() => (2 - n) / n ** 2), ...halves.map(() => 4 / n ** 2)],
    );
  };
  const middleOf = (part: readonly number[]): number => {
    const key = keyOf(part);
    const known = numbers.get(key);
    if (known !== undefined) return known;
    const facets = touching.get(key) ?? [];
    const source = facets.find((facet) => patched.has(facet));
    const planes = new Set(facets.flatMap(({ plane }) => plane ?? []));
    const number = points.push(projectOnto(planes, position(part, key, source))) - 1;
    if (!source && planes.size <= 1 && facets.every((facet) => isAlike(facet, facets[0])))
      movable.set(number, [...planes][0]);
    numbers.set(key, number);
    return number;
  };
  return middleOf;
}

/** Cuts each tetrahedron into four hexahedra, and fits patches of one degree to those on curved facets. */
export function splitTetrahedra(given: Tetrahedra, degree: number): HexMesh {
  const mesh = splitFlatCorners(given);
  const patched = degree > 1 ? facetsWithPatches(mesh) : new Set<Facet>();
  const rims = facetsByEdge(mesh);
  const points: Point[] = [];
  const movable = new Map<number, Plane | undefined>();
  const curves = new Map<number, readonly number[]>();
  const interpolate = interpolator(degree, 2);
  const middleOf = middles(mesh, patched, points, movable);

  const netOf = ({ facet, corners }: BoundarySide, ends: readonly number[][]): number[] => {
    const fitted = interpolate(([u, v]) => facet.at(corners, barycentric(u, v)));
    const add = (i: number, j: number, facets: readonly Facet[]): number =>
      points.push(
        projectOnto(
          facets.flatMap(({ plane }) => plane ?? []),
          fitted[i * (degree + 1) + j],
        ),
      ) - 1;
    const [alongU, alongV] = [0, 1].map((along) =>
      [0, 1].map((end) => {
        const [from, to] = along ? ends[end] : [ends[0][end], ends[1][end]];
        const known = curves.get(edgeKey(from, to));
        if (known) return known;
        const facets = end ? [facet] : rims.get(keyOf([corners[0], corners[1 + along]]))!;
        const inner = range(degree - 1).map((k) =>
          along ? add(end * degree, k + 1, facets) : add(k + 1, end * degree, facets),
        );
        const curve = [from, ...inner, to];
        curves.set(edgeKey(from, to), curve).set(edgeKey(to, from), curve.toReversed());
        return curve;
      }),
    );
    return range(degree + 1).flatMap((i) =>
      range(degree + 1).map((j) =>
        j % degree === 0
          ? alongU[j / degree][i]
          : i % degree === 0
            ? alongV[i / degree][j]
            : add(i, j, [facet]),
      ),
    );
  };

  const hexOf = ([apex, ...others]: readonly number[], region?: number): Hex => {
    const corners = range(8).map((corner) =>
      middleOf([apex, ...others.filter((_, axis) => (corner >> axis) & 1)]),
    );
    const sides = range(6).map((side): BoundarySide | undefined => {
      const triangle = [apex, ...otherAxes(side >> 1).map((axis) => others[axis])];
      const facet = side & 1 ? undefined : mesh.facets.get(keyOf(triangle));
      if (!facet || !patched.has(facet)) return facet && { facet, corners: triangle };
      const ends = [0, 1].map((i) => [0, 1].map((j) => corners[sideCorner(side, i, j)]));
      return { facet, corners: triangle, net: netOf({ facet, corners: triangle }, ends) };
    });
    return { corners, sides, region, tetrahedron: [apex, ...others] };
  };
  const hexes = mesh.cells.flatMap(({ corners, region }) =>
    cornerViews(corners).map((view) => hexOf(view, region)),
  );
  return { degree, points, hexes, curves, movable };
}
