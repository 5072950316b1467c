import { norm, product } from "../../numerics/index.js";
import { samplesBetween } from "../nurbs/closest.js";
import type { Solid } from "../solid.js";
import { blockMap, determinantOf } from "./block-map.js";

/** Samples keep this far from a block's boundary, where a sound map may have a zero. */
const INSET = 1e-3;
/** About how many samples a solid gets, unless its blocks are so many that each has its least. */
const SAMPLES = 6000;

/** At most about `most` parameters, spread over the coarse cells and close to both ends. */
export function spreadOver(breaks: readonly number[], most: number): number[] {
  const inner = samplesBetween(breaks, Math.max(1, Math.min(5, Math.floor(most / (breaks.length - 1)))));
  const stride = Math.ceil(inner.length / Math.max(1, most));
  return [
    INSET * breaks[1],
    ...inner.filter((_, i) => i % stride === 0),
    1 - INSET * (1 - breaks[breaks.length - 2]),
  ];
}

/**
 * The least sampled Jacobian over the product of its columns' lengths: 1 for a box, negative in a fold.
 * The search ends at the first value below `floor`.
 */
export function qualityOf({ blocks }: Solid, floor = -Infinity): number {
  let least = Infinity;
  for (const block of blocks) {
    const map = blockMap(block);
    const cells = block.breaks.map(({ length }) => length - 1);
    const density = Math.cbrt(SAMPLES / blocks.length / product(cells));
    const [us, vs, ws] = block.breaks.map((breaks, axis) =>
      spreadOver(breaks, Math.floor(density * cells[axis])),
    );
    for (const u of us)
      for (const v of vs)
        for (const w of ws) {
          const jet = map([u, v, w]);
          const quality = determinantOf(jet) / product(jet.derivatives.map(norm));
          if (quality < floor) return quality;
          if (quality < least) least = quality;
        }
  }
  return least;
}
