import { remembered, type Point } from "../../../stages/numerics/index.js";
import { interpolator, type Interpolator } from "./bezier.js";
import type { Facet } from "./tetrahedra.js";

/** The barycentric coordinates of the point (u, v) of the quadrilateral at a triangle's first corner. */
function barycentric(u: number, v: number): number[] {
  const [a, b] = [u / 2 - (u * v) / 6, v / 2 - (u * v) / 6];
  return [1 - a - b, a, b];
}

const interpolators = new Map<string, Interpolator>();
/** A facet outlives the rounds of refinement elsewhere, and its points are dear. */
const known = new WeakMap<Facet, Map<string, readonly Point[]>>();

/** The control points of the third of a facet at the first of `corners`. u runs towards the second, and v fastest. */
export function patchOn(
  facet: Facet,
  corners: readonly number[],
  degrees: readonly number[],
): readonly Point[] {
  const own = known.get(facet) ?? known.set(facet, new Map()).get(facet)!;
  const [key, mirrored] = [0, 1].map(
    (k) => `${corners[0]} ${corners[1 + k]} ${degrees[k]} ${degrees[1 - k]}`,
  );
  return remembered(own, key, () => {
    const [twin, [p, q]] = [own.get(mirrored), degrees];
    if (twin) return twin.map((_, k) => twin[(k % (q + 1)) * (p + 1) + Math.floor(k / (q + 1))]);
    const interpolate = remembered(interpolators, String(degrees), () => interpolator(degrees));
    return interpolate(([u, v]) => facet.at(corners, barycentric(u, v)));
  });
}
