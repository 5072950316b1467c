import { invalidInput, raise, showNumber, triple, type Point } from "../../stages/numerics/index.js";
import { connected, groupBy } from "./groups.js";
import { cornersOf, keyOf, type MeshElement } from "./msh/mesh.js";
import { wallsOf } from "./msh/walls.js";

const MOST_LISTED = 20;

/** The sides of the box around some points. */
export const extentOf = (points: readonly Point[]): Point =>
  triple(
    (c) =>
      points.reduce((most, point) => Math.max(most, point[c]), -Infinity) -
      points.reduce((least, point) => Math.min(least, point[c]), Infinity),
  );

export const showExtent = (extent: Point): string => extent.map(showNumber).join(" × ");

/** The one solid, or the one that `solid` names, counting from 1. */
export function pickSolid<A>(
  solids: readonly A[],
  solid: number | undefined,
  describe: (solid: A) => string,
): A {
  if (solid === undefined ? solids.length === 1 : solid <= solids.length) return solids[(solid ?? 1) - 1];
  const list = solids.slice(0, MOST_LISTED).map((one, i) => `\n  ${i + 1}: ${describe(one)}`);
  if (solids.length > MOST_LISTED) list.push(`\n  and ${solids.length - MOST_LISTED} more`);
  const count = `${solids.length} solid${solids.length === 1 ? "" : "s"}`;
  const fault =
    solid === undefined ? `The file has ${count}.` : `There is no solid ${solid}: the file has ${count}.`;
  return raise(
    invalidInput("solid", solid, `${fault} Pick one by its number, as in "solid: 1":${list.join("")}`),
  );
}

/** The cells of one of the bodies into which a mesh falls. Bodies share no face. */
export function pickBody(cells: readonly MeshElement[], solid: number | undefined): MeshElement[] {
  // Format 2 lists a cell once for each of its physical groups.
  const distinct = [...new Map(cells.map((cell) => [keyOf(cornersOf(cell)), cell])).values()];
  const neighbours = groupBy(distinct.keys(), (index) => wallsOf(distinct[index]).map(keyOf));
  return pickSolid(connected(distinct, neighbours.values()), solid, (body) =>
    showExtent(extentOf(body.flatMap(({ points }) => points))),
  );
}
