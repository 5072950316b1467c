import type { Solid } from "../geometry/index.js";
import { attempt, invalidInput, raise, range, type Result } from "../numerics/index.js";
import type { Knots } from "./uneven.js";

export interface Grading {
  /** The number of knots to insert. */
  readonly layers: number;
  /** Each knot's distance from the face over that of the one before. The default is 0.25. */
  readonly ratio?: number;
}

/** The knots that cut the coarse cells next to a face into layers, ever thinner towards it. */
export const gradedTowards = (
  { blocks, faces }: Solid,
  face: string,
  { layers, ratio = 0.25 }: Grading,
): Result<Knots[]> =>
  attempt(() => {
    if (!faces.includes(face))
      raise(invalidInput("face", face, `the solid's faces are ${[...new Set(faces)].join(", ")}`));
    if (!Number.isInteger(layers) || layers < 0)
      raise(invalidInput("layers", layers, `${layers} is not a whole number`));
    if (!(ratio > 0 && ratio < 1)) raise(invalidInput("ratio", ratio, `${ratio} is not between 0 and 1`));
    return blocks.flatMap(({ sides, breaks }, block) =>
      sides.flatMap(({ face: own = -1 }, side) => {
        if (faces[own] !== face) return [];
        const [axis, end] = [side >> 1, side & 1];
        const inner = breaks[axis][end ? breaks[axis].length - 2 : 1];
        return [{ block, axis, at: range(layers).map((n) => end + (inner - end) * ratio ** (n + 1)) }];
      }),
    );
  });
