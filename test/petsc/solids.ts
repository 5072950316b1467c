import { fromVolumes } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";

const LINE = [0, 0, 1, 1];

/** A quarter of a thin pipe as one block, whose cells fold under the concave face unless they are short. */
export const thinQuarterPipe = (wall = 0.05) =>
  orThrow(
    fromVolumes([
      {
        degrees: [1, 2, 1],
        knots: [LINE, [0, 0, 0, 1, 1, 1], LINE],
        points: [1, 1 + wall].map((r) =>
          [
            [r, 0],
            [r, r],
            [0, r],
          ].map(([x, y]) => [0, 1].map((z) => [x, y, z])),
        ),
        weights: [0, 1].map(() => [1, Math.SQRT1_2, 1].map((weight) => [weight, weight])),
      },
    ]),
  );
