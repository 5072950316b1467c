// What can be mended on the faces alone, before any tetrahedra are made.
import { norm, range, showNumber } from "../../../stages/numerics/index.js";
import { fittedDeviation } from "../blocks/deviation.js";
import { isBent } from "../blocks/split-tetrahedra.js";
import { isOverturned, isPinched } from "./corners.js";
import { crossingTriangles } from "./crossings.js";
import type { CurvedTriangle, Shapes } from "./curved.js";
import { improve, lengthOf, longestSide, refine, terminalEdge } from "./refine.js";
import { pairKey, sidesOf, type Edge, type Triangle, type Triangulation } from "./triangulation.js";
import { weld } from "./weld.js";

export interface Demands {
  /** The greatest distance from the faces. */
  readonly allowed: number;
  readonly highestDegree: number;
  readonly mostTriangles: number;
}

/** A triangle that no cutting has helped. */
export interface Stubborn {
  readonly triangle: Triangle;
  readonly what: string;
}

/** Towards the tip of a cone the error only halves with each cut. */
const MOST_CUTS = 60;
/** Triangles are fitted to this share of the tolerance, since a neighbour may change their degree and so their error. */
const MARGIN = 0.8;
/** On a smooth face a degree gains less than this factor. */
const MOST_GAIN = 30;
/** Cutting a side that is this short beside the longest only makes a needle. */
const SHORT = 0.3;
/** Pinches that cutting has multiplied by this are not of the kind that it mends. */
const SPREAD = 10;

/** No fit can be nearer to two faces than they are to each other. */
export const limitOf = ({ gap }: CurvedTriangle, allowed: number): number => Math.max(allowed, gap / MARGIN);

/** Gives a triangle the least degree that fits it, or else the best that the file's gaps excuse; or tells how far off it stays. */
function chooseDegree(facet: CurvedTriangle, { allowed, highestDegree }: Demands): number | undefined {
  const [goal, limit] = [MARGIN * allowed, MARGIN * limitOf(facet, allowed)];
  const views = range(3).map((k) => [facet.corners[k], ...facet.corners.toSpliced(k, 1)]);
  let least = Infinity;
  for (let degree = 2; degree <= highestDegree && least > goal; degree++) {
    let deviation = 0;
    for (const view of views)
      if (deviation <= limit) deviation = Math.max(deviation, fittedDeviation(facet, view, [degree, degree]));
    if (deviation <= limit && deviation < least) facet.degree = degree;
    least = Math.min(least, deviation);
    if (deviation > limit * MOST_GAIN ** (highestDegree - degree)) break;
    if (deviation > limit * MOST_GAIN && degree + 2 <= highestDegree) degree++;
  }
  return facet.degree === undefined ? least : undefined;
}

/** The edge whose cutting brings a triangle nearest to its face. */
function mostBent(mesh: Triangulation, shapes: Shapes, triangle: Triangle): Edge | undefined {
  const bulge = (side: Edge): number => norm(shapes.arcOf(...side, triangle.face).bulge(0.5));
  const bent = sidesOf(triangle).filter((side) => isBent(shapes.curved(triangle), side));
  return bent.sort((a, b) => bulge(b) - bulge(a)).at(0);
}

/** Cuts triangles until none is pinched, each has a degree, and none crosses another. */
export function settle(mesh: Triangulation, shapes: Shapes, demands: Demands): Stubborn | undefined {
  const isArc = (edge: Edge): boolean =>
    mesh.curves.has(pairKey(...edge)) && isBent(shapes.curved(mesh.around.get(pairKey(...edge))![0]), edge);
  const pinchesOf = (triangle: Triangle): Edge[] => {
    const [corners, longest] = [shapes.cornersOf(triangle), longestSide(mesh, triangle)];
    if (lengthOf(mesh, longest) < 10 * demands.allowed) return [];
    if (isOverturned(corners)) return [longest];
    return corners
      .filter(isPinched)
      .map(({ remedy }) =>
        lengthOf(mesh, remedy) < SHORT * lengthOf(mesh, longest) ? terminalEdge(mesh, triangle) : remedy,
      );
  };
  // A planar triangle needs a patch only to hold an arc between two planes.
  const needsDegree = (triangle: Triangle): boolean =>
    shapes.curved(triangle).degree === undefined &&
    (!triangle.face.plane ||
      sidesOf(triangle).some(
        (side) => mesh.around.get(pairKey(...side))!.every(({ face }) => face.plane) && isArc(side),
      ));

  weld(mesh);
  // An edge comes back if its new vertex is welded to an old one.
  const tried = new Set<number>();
  let mostPinches: number | undefined;
  const unpinch = (): boolean => {
    improve(
      mesh,
      shapes,
      [...mesh.triangles].filter((triangle) => pinchesOf(triangle).length > 0),
    );
    const pinches = [...mesh.triangles].flatMap(pinchesOf).filter((edge) => !tried.has(pairKey(...edge)));
    mostPinches ??= SPREAD * (pinches.length + SPREAD);
    if (pinches.length === 0 || pinches.length > mostPinches) return false;
    // An edge within a narrow face may have left it, so the rims come first.
    const chosen = pinches.some(isArc) ? pinches.filter(isArc) : pinches;
    for (const edge of chosen) tried.add(pairKey(...edge));
    refine(mesh, shapes, chosen);
    return true;
  };
  for (let cuts = 0; ; cuts++) {
    const isLast = cuts === MOST_CUTS || mesh.triangles.size > demands.mostTriangles;
    if (!isLast && cuts < MOST_CUTS / 2 && unpinch()) continue;
    const far = [...mesh.triangles].filter(needsDegree).flatMap((triangle) => {
      const deviation = chooseDegree(shapes.curved(triangle), demands);
      return deviation === undefined ? [] : [{ triangle, deviation }];
    });
    far.sort((a, b) => b.deviation - a.deviation);
    const crossing = far.length > 0 ? [] : crossingTriangles(mesh);
    if (far.length + crossing.length === 0) return undefined;
    if (isLast && far.length === 0) return { triangle: crossing[0], what: "they cross each other" };
    if (isLast) return { ...far[0], what: `the patches stay ${showNumber(far[0].deviation)} from the faces` };
    const bent = crossing.flatMap((triangle) =>
      [mostBent(mesh, shapes, triangle)].filter((edge) => edge !== undefined),
    );
    const stuck = bent.length > 0 ? [] : [...crossing, ...far.map(({ triangle }) => triangle)];
    refine(mesh, shapes, [...bent, ...stuck.map((triangle) => longestSide(mesh, triangle))]);
  }
}
