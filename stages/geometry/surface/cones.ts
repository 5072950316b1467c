import {
  breaksOf,
  distance,
  minus,
  norm,
  plus,
  product,
  range,
  sum,
  times,
  type Point,
} from "../../numerics/index.js";
import { between, CORNERS, type BlockSpec } from "../blocks/draft.js";
import { append, classesOf, keyedLinks } from "../blocks/links.js";
import { ruled } from "../nurbs/coons.js";
import { controlAt, mapPoints, reverseIf, swapIf, tabulate } from "../nurbs/net.js";
import type { Curve, Patch } from "../nurbs/nurbs.js";
import { commonSpace, inSpace, snapKnots } from "../nurbs/respace.js";
import { surfaceSamples, type Facet } from "./facet.js";

const MOST_LAYERS = 8;

export const meanOf = (points: readonly Point[]): Point => times(1 / points.length, points.reduce(plus));

/** Breaks from the inside to the surface that make the coarse cells about as deep as they are wide. */
function layersFor(facets: readonly Facet[], depthAt: (point: Point) => number): number[] {
  const samples = facets.flatMap(({ patch }) => surfaceSamples(patch, 2));
  const cells = sum(
    facets.map(({ patch }) => product(patch.spaces.map((space) => breaksOf(space).length - 1))),
  );
  const width = Math.sqrt(sum(samples.map(({ element }) => norm(element))) / cells);
  const depth = sum(samples.map(({ point }) => depthAt(point))) / samples.length;
  const count = Math.min(MOST_LAYERS, Math.round(depth / width));
  return range(count).map((k) => k / count);
}

/** A block under each patch of a star-shaped solid, with its inner side collapsed onto the centre. */
export function conesTo(facets: readonly Facet[], centre: Point): BlockSpec[] {
  const layers = layersFor(facets, (point) => distance(point, centre));
  return facets.map((facet) => ({
    corners: CORNERS.map(() => centre),
    sides: between(undefined, facet),
    breaks: [[], [], layers],
  }));
}

/** The curve along v through the mean, over u, of a patch's control points. */
function meanCurve(patch: Patch): Curve {
  const { degree, knots } = patch.spaces[0];
  return tabulate([patch.spaces[1]], ([j]) => ({
    weight: controlAt(patch, [0, j]).weight,
    point: range(patch.weights.shape[0])
      .map((i) => times((knots[i + degree + 1] - knots[i]) / (degree + 1), controlAt(patch, [i, j]).point))
      .reduce(plus),
  }));
}

/** A facet turned so that u runs round a tube and v along it. */
interface Stave {
  readonly facet: Facet;
  readonly ring: number;
  readonly reversed: boolean;
}

/** Sorts the facets into rings, if they form a grid. Along the tube runs parameter `along` of the first facet. */
function stavesOf(facets: readonly Facet[], along: number): Stave[] | undefined {
  const directions = keyedLinks();
  facets.forEach(({ rim }, i) =>
    rim.forEach(({ id, collapsed }, k) => collapsed || directions.add(id, i, k < 2)),
  );
  const grid = classesOf(facets.length, directions.links);
  if (grid.count > 1 || grid.twisted[0]) return undefined;
  const swapped = grid.reversed.map((differs) => differs !== (along === 0));
  const rings = keyedLinks();
  for (const [i, { rim }] of facets.entries())
    for (const { id, reversed, collapsed } of swapped[i] ? rim.slice(0, 2) : rim.slice(2)) {
      if (collapsed) return undefined;
      rings.add(id, i, reversed);
    }
  const { of, reversed } = classesOf(facets.length, rings.links);
  return facets.map((facet, i) => ({
    facet: { ...facet, patch: swapIf(facet.patch, swapped[i]) },
    ring: of[i],
    reversed: reversed[i],
  }));
}

function spineOf(ring: readonly Stave[]): Curve {
  const means = ring.map(({ facet, reversed }) => reverseIf(meanCurve(facet.patch), reversed));
  const knots = means.flatMap(({ spaces }) => breaksOf(spaces[0])).sort((a, b) => a - b);
  const breaks = knots.filter((t, i) => t === 1 || ((i === 0 || t - knots[i - 1] > 1e-5) && 1 - t > 1e-5));
  const curves = means.map((curve) => snapKnots(curve, [breaks]));
  const space = commonSpace(curves.map(({ spaces }) => spaces[0]));
  const alike = curves.map((curve) => inSpace(curve, 0, space));
  return tabulate([space], (index) => ({
    weight: controlAt(alike[0], index).weight,
    point: meanOf(alike.map((curve) => controlAt(curve, index).point)),
  }));
}

/** How far the spine reaches towards the poles of a tube that has them; a closed tube needs all of it. */
const REACHES = [1, 0.9, 0.75, 0.97];

/** Ways to fill a vase or a torus: a block under each patch, with its inner side collapsed onto the middle line. */
export function* conesToSpine(facets: readonly Facet[], centre: Point): Generator<BlockSpec[]> {
  const hasPoles = facets.some(({ rim }) => rim.some(({ collapsed }) => collapsed));
  for (const along of [0, 1]) {
    const staves = stavesOf(facets, along);
    if (!staves) continue;
    const rings = new Map<number, Stave[]>();
    for (const stave of staves) append(rings, stave.ring, stave);
    const spines = [...rings.values()].map(spineOf);
    for (const reach of hasPoles ? REACHES.slice(1) : REACHES.slice(0, 1))
      yield staves.map(({ facet, ring, reversed }) => {
        const spine = mapPoints(reverseIf(spines[ring], reversed), (point) =>
          plus(centre, times(reach, minus(point, centre))),
        );
        return { sides: between({ patch: swapIf(ruled(spine, spine), true) }, facet) };
      });
  }
}
