import {
  cross,
  distance,
  minus,
  norm,
  plus,
  remembered,
  type Point,
} from "../../../stages/numerics/index.js";
import { edgeKey } from "../blocks/hex-mesh.js";
import { planeThrough, unit } from "../blocks/planes.js";
import type { Plane } from "../blocks/tetrahedra.js";
import type { Carrier, Foot } from "../brep/carrier.js";
import type { Brep, Entity } from "../brep/read-brep.js";
import { extentOf } from "../extent.js";
import { connected, groupBy } from "../groups.js";
import { keyOf, ofDimension, type GmshMesh, type MeshElement } from "../msh/mesh.js";

/** What a face or an edge of the part lies on. */
export interface Support {
  readonly carrier: Carrier;
  /** By vertex, once they are found. */
  readonly feet: Map<number, Foot>;
}

export interface Face extends Support {
  readonly tag: number;
  readonly plane?: Plane;
}

export interface Triangle {
  /** The triangles of a face are wound alike. */
  readonly corners: readonly number[];
  readonly face: Face;
  /** Roughly the face's normal, from whose tip they run anticlockwise; also once this one has been turned over. */
  readonly normal: Point;
}

export type Edge = readonly [number, number];

/** The triangles on a part's faces and interfaces. It is refined in place. */
export interface Triangulation {
  readonly points: Point[];
  readonly triangles: Set<Triangle>;
  /** Under `pairKey` of each edge's ends: its triangles, and its curve if it lies on an edge of the part. */
  readonly around: Map<number, Triangle[]>;
  readonly curves: Map<number, Support>;
}

export const pairKey = (a: number, b: number): number => (a < b ? edgeKey(a, b) : edgeKey(b, a));

export const sidesOf = ({ corners: [a, b, c] }: Triangle): Edge[] => [
  [a, b],
  [b, c],
  [c, a],
];

export function addTriangle({ triangles, around }: Triangulation, triangle: Triangle): Triangle {
  triangles.add(triangle);
  for (const [a, b] of sidesOf(triangle)) remembered(around, pairKey(a, b), () => []).push(triangle);
  return triangle;
}

export function removeTriangle({ triangles, around }: Triangulation, triangle: Triangle): void {
  triangles.delete(triangle);
  for (const [a, b] of sidesOf(triangle)) {
    const rest = around.get(pairKey(a, b))!.filter((other) => other !== triangle);
    if (rest.length > 0) around.set(pairKey(a, b), rest);
    else around.delete(pairKey(a, b));
  }
}

export const footOf = ({ points }: Triangulation, { carrier, feet }: Support, vertex: number): Foot =>
  remembered(feet, vertex, () => carrier(points[vertex]));

const NODES_CHECKED = 6;

/** Gmsh's tags follow the file's order, but does not promise to: so the nodes must bear it out, or find a better match. */
function entityUnder(elements: readonly MeshElement[], entities: Brep["edges"], roundOff: number): Entity {
  const nodes = elements.flatMap(({ points }) => points);
  const some = nodes.filter((_, n) => n % Math.ceil(nodes.length / NODES_CHECKED) === 0);
  const miss = ({ carrier }: Entity): number =>
    Math.max(...some.map((point) => distance(carrier(point).point, point)));
  const expected = entities[elements[0].entity - 1];
  if (expected && miss(expected) <= 2 * expected.slack + roundOff) return expected;
  const ranked = entities.flatMap((entity) =>
    entity ? [{ entity, miss: miss(entity) / (entity === expected ? 10 : 1) }] : [],
  );
  return ranked.reduce((best, other) => (other.miss < best.miss ? other : best)).entity;
}

/** Gmsh's triangles on the part's own surfaces. Edges shorter than `grain` shrink to points, and faces that flat are planes. */
export function triangulationOf(mesh: GmshMesh, brep: Brep, grain: number): Triangulation {
  const [lines, elements] = [1, 2].map((dimension) => ofDimension(mesh, dimension));
  const positions = new Map(
    elements.flatMap(({ nodes, points }) => nodes.map((node, k) => [node, points[k]] as const)),
  );
  const tags = [...positions.keys()];
  const places = new Map(tags.map((tag, place) => [tag, place]));
  const short = elements.flatMap(({ nodes, points }) =>
    nodes.flatMap((node, k) =>
      distance(points[k], points.at(k - 1)!) < grain
        ? [[node, nodes.at(k - 1)!].map((end) => places.get(end)!)]
        : [],
    ),
  );
  const clusters = connected(tags, short);
  const vertices = new Map(
    clusters.flatMap((cluster, vertex) => cluster.map((tag) => [tag, vertex] as const)),
  );
  const points = clusters.map(([tag]) => positions.get(tag)!);
  const cornersOf = ({ nodes }: MeshElement): number[] => nodes.map((node) => vertices.get(node) ?? -1);
  const isWhole = (element: MeshElement): boolean =>
    new Set(cornersOf(element)).size === element.nodes.length;
  const byEntity = (some: readonly MeshElement[]): Map<number, MeshElement[]> =>
    groupBy(some, ({ entity }) => [entity]);
  const roundOff = 1e-7 * norm(extentOf(points));

  const result: Triangulation = { points, triangles: new Set(), around: new Map(), curves: new Map() };
  // Two triangles that shrinking lays on each other enclose nothing.
  const single = [...groupBy(elements.filter(isWhole), (element) => [keyOf(cornersOf(element))]).values()];
  for (const [tag, members] of byEntity(single.flatMap((copies) => (copies.length === 1 ? copies : [])))) {
    const { carrier, hull } = entityUnder(members, brep.faces, roundOff);
    const plane = hull && planeThrough(hull, Math.min(grain, 1e-5 * norm(extentOf(hull))));
    const face = { tag, carrier, plane, feet: new Map() };
    const areas = members.map(({ points: [a, b, c] }) => cross(minus(b, a), minus(c, a)));
    const whole = areas.reduce(plus);
    members.forEach((element, n) =>
      addTriangle(result, { corners: cornersOf(element), face, normal: unit(plane ? whole : areas[n]) }),
    );
  }
  for (const members of byEntity(lines.filter(isWhole)).values()) {
    const curve = { carrier: entityUnder(members, brep.edges, roundOff).carrier, feet: new Map() };
    for (const [a, b] of members.map(cornersOf)) result.curves.set(pairKey(a, b), curve);
  }
  return result;
}
