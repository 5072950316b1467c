import { distance, dot, invalidGeometry, raise, showPoint, type Point } from "../../numerics/index.js";
import { descend, samplesBetween } from "../nurbs/closest.js";
import type { Block } from "../solid.js";
import { sideJet, sidePoint } from "./block-map.js";
import { sideHull } from "./boundary.js";
import { sideBreaks } from "./breaks.js";
import { append, classesOf, keyedLinks } from "./links.js";
import type { SideAddress } from "./match-walls.js";
import { boxAround, cubesUnder, diagonalOf, isWithin } from "./welding.js";

export const boundarySides = (blocks: readonly Block[]): SideAddress[] =>
  blocks.flatMap(({ sides }, block) =>
    sides.flatMap(({ face }, side): SideAddress[] => (face === undefined ? [] : [[block, side]])),
  );

/** Whether a side passes through a point, facing against a normal. */
function facesAgainst(block: Block, side: number, point: Point, normal: Point, tolerance: number): boolean {
  const [us, vs] = sideBreaks(block, side).map((breaks) => samplesBetween(breaks, 1));
  const [{ start }] = us
    .flatMap((u) =>
      vs.map((v) => ({ start: [u, v], gap: distance(sideJet(block, side, u, v).point, point) })),
    )
    .sort((a, b) => a.gap - b.gap);
  const foot = descend(([u, v]) => sideJet(block, side, u, v), start, point);
  return (
    foot.distance <= tolerance &&
    dot(sidePoint(block, side, foot.parameters[0], foot.parameters[1]).normal, normal) < -0.99
  );
}

/** Refuses boundary sides that lie against each other: they would act as an insulated crack. */
export function refuseTJunctions(
  blocks: readonly Block[],
  labelOf: (block: number, side: number) => string,
  tolerance: number,
): void {
  const sides = boundarySides(blocks);
  const boxes = sides.map(([block, side]) => boxAround(sideHull(blocks[block], side)));
  const sizes = boxes.map(diagonalOf).sort((a, b) => a - b);
  const spacing = Math.max(sizes[sizes.length >> 1], sizes[sizes.length - 1] / 8);
  const cubes = new Map<number, number[]>();
  boxes.forEach((box, i) => cubesUnder(box, tolerance, spacing).forEach((hash) => append(cubes, hash, i)));
  sides.forEach(([block, side], i) => {
    const { position, normal } = sidePoint(blocks[block], side, 0.47, 0.54);
    for (const j of cubes.get(cubesUnder({ min: position, max: position }, 0, spacing)[0]) ?? []) {
      if (j === i || !isWithin(boxes[j], position, tolerance)) continue;
      if (!facesAgainst(blocks[sides[j][0]], sides[j][1], position, normal, tolerance)) continue;
      const fault = `There is a T-junction or a gap at ${showPoint(position)}: ${labelOf(block, side)} lies against ${labelOf(...sides[j])}, but they do not match.`;
      raise(invalidGeometry(`${fault} Split or move the blocks so that they meet side to side.`, position));
    }
  });
}

export function refuseLooseParts(
  blocks: readonly Block[],
  labelOf: (block: number, side: number) => string,
): void {
  const { links, add } = keyedLinks();
  blocks.forEach(({ sides }, block) => sides.forEach(({ id }) => add(id, block, false)));
  const { count, of } = classesOf(blocks.length, links);
  if (count === 1) return;
  const loose = of.indexOf(1);
  const [position] = blocks[loose].cornerPoints;
  const fault = `The solid falls into ${count} parts that are not connected: the one with ${labelOf(loose, 0)}, at ${showPoint(position)}, shares no whole side with the first.`;
  raise(invalidGeometry(`${fault} Close the gap, or solve on each part alone.`, position));
}
