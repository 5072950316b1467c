import { invalidGeometry, raise } from "../../stages/numerics/index.js";

/** What fits in Node's default heap. */
export const MOST_BLOCKS = 300_000;

export function refuseTooManyBlocks(count: number, remedy: string): void {
  const show = (number: number): string => Math.round(number).toLocaleString("en-US");
  if (count > MOST_BLOCKS)
    raise(
      invalidGeometry(
        `The solid needs about ${show(count)} blocks, and the limit is ${show(MOST_BLOCKS)}. ${remedy}`,
      ),
    );
}

export const COARSER = 'Raise "size" or "tolerance", or remove small features from the part.';
