import { describe, expect, it } from "vitest";
import { qualityOf, spreadOver } from "../../stages/geometry/blocks/quality.js";
import { makeSolid } from "../../stages/geometry/index.js";
import { extruded } from "../../stages/geometry/nurbs/sweep.js";
import { surfaceSamples } from "../../stages/geometry/surface/facet.js";
import { orThrow, plus } from "../../stages/numerics/index.js";
import { expectClose } from "../support/close.js";
import * as S from "./surfaces.js";

const square = () => S.quadrilateral([0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]);

describe("samples", () => {
  it("of a patch integrate over it", () => {
    const patch = extruded(
      S.spline(
        1,
        [0, 0, 0.25, 1, 1],
        [
          [0, 0, 0],
          [1, 0, 0],
          [3, 0, 0],
        ],
      ),
      [0, 2, 0],
    );
    const samples = surfaceSamples(patch, 2);
    expect(samples).toHaveLength(8);
    expectClose(
      samples
        .map(({ point: [x, y], element }) => [element[2], element[2] * x * x, element[2] * y])
        .reduce(plus),
      [6, 18, 6],
    );
  });

  it("of a block come close to its ends, and are thinned to about the number asked for", () => {
    expectClose(spreadOver([0, 0.2, 1], 4), [0.0002, 0.05, 0.15, 0.4, 0.8, 0.9992]);
    expectClose(spreadOver([0, 0.2, 0.4, 0.6, 1], 2), [0.0002, 0.1, 0.5, 0.9996]);
    expect([0, 100].map((most) => spreadOver([0, 1], most).length)).toEqual([3, 7]);
  });

  it("give a sheared box the sine of its angle, and stop at the first below a floor", () => {
    expectClose([qualityOf(orThrow(makeSolid([{ volume: extruded(square(), [3, 0, 4]) }])))], [0.8]);
    const taper = orThrow(
      makeSolid([
        { volume: extruded(S.quadrilateral([0, 0, 0], [1, 0, 0], [0, 1, 0], [2, 1, 0]), [0, 0, 1]) },
      ]),
    );
    expectClose([qualityOf(taper), qualityOf(taper, 2)], [Math.SQRT1_2, 1], 1e-3);
  });
});
