import { keyOf } from "../msh/mesh.js";
import type { Hex } from "./hex-mesh.js";
import { jacobiansOf, latticeOf, soundnessOf } from "./jacobians.js";
import { splitTetrahedra } from "./split-tetrahedra.js";
import { edgesOf, type Facet, type Tetrahedra } from "./tetrahedra.js";
import { withStraightEdges } from "./unfolded-blocks.js";
import { untangle, type Untangled } from "./untangle.js";

const MOST_ROUNDS = 4;

/** Cells at an inner wall are trilinear, so a block there must also be sound when it is one such cell. */
function poorBlocks({ mesh, folded }: Untangled, isAtWall: (hex: Hex) => boolean): Hex[] {
  const [plain, corners] = [{ ...mesh, curves: new Map() }, latticeOf(2, mesh.degree)];
  const foldsIfPlain = (hex: Hex): boolean => soundnessOf(jacobiansOf(plain, hex, corners)).soundness <= 0;
  return [...folded, ...mesh.hexes.filter((hex) => isAtWall(hex) && foldsIfPlain(hex))];
}

/**
 * Splits and untangles, and keeps every facet exactly, but for those that `mayFlatten`: where their elements
 * fold, their edges give way to chords.
 */
export function blocksAtWalls(given: Tetrahedra, degree: number, mayFlatten: (facet: Facet) => boolean): Untangled {
  const facets = [...given.facets.values()];
  const edgesIn = (some: readonly Facet[]): number[][] => some.flatMap(({ corners }) => edgesOf(corners));
  const kept = new Set(edgesIn(facets.filter((facet) => !mayFlatten(facet))).map(keyOf));
  const loose = new Set(edgesIn(degree > 1 ? facets.filter(mayFlatten) : []).map(keyOf).filter((key) => !kept.has(key)));
  const looseEdges = ({ tetrahedron }: Hex): string[] => edgesOf(tetrahedron).map(keyOf).filter((key) => loose.has(key));
  const chords = new Set<string>();
  for (let round = 1; ; round++) {
    const result = untangle(splitTetrahedra(round > 1 ? withStraightEdges(given, chords) : given, degree), 0);
    if (loose.size === 0 || round === MOST_ROUNDS) return result;
    const before = chords.size;
    for (const key of poorBlocks(result, (hex) => looseEdges(hex).length > 0).flatMap(looseEdges)) chords.add(key);
    if (chords.size === before) return result;
  }
}
