import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toWall, TURNS } from "../stages/geometry/blocks/match-walls.js";
import { describeSolid, fromPatches, makeSolid, move, turn } from "../stages/geometry/index.js";
import { mapPoints } from "../stages/geometry/nurbs/net.js";
import { restrict } from "../stages/geometry/nurbs/respace.js";
import { turnPoint } from "../stages/geometry/nurbs/sweep.js";
import { attempt, orThrow, plus, triple } from "../stages/numerics/index.js";
import { areasOf, near, nearPoint, soundSolid } from "../test/geometry/invariants.js";
import { heap, inputOf, sidesOf } from "../test/geometry/surfaces.js";
import { direction, knownShape, position, warpedCube } from "./generators/solids.js";

const law =
  (...parts) =>
  () =>
    fc.assert(fc.property(...parts), { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 2) });
const turns = fc.array(fc.constantFrom(...TURNS), { minLength: 6, maxLength: 6 });

describe("solids", () => {
  it(
    "of every built-in shape are sound and exact",
    law(knownShape(0.01), ({ solid, volume }) => {
      soundSolid(
        attempt(() => solid),
        volume,
        1e-9,
      );
    }),
  );

  it(
    "keep their measures under a rigid motion",
    law(
      knownShape(),
      direction,
      fc.integer({ min: -360, max: 360 }),
      position,
      ({ solid, volume }, axis, degrees, offset) => {
        const moved = soundSolid(move(offset)(orThrow(turn({ axis, degrees })(solid))), volume, 1e-9);
        const [before, after] = [solid, moved].map((each) => describeSolid(each).faces[0]);
        const centroid = plus(
          turnPoint(before.centroid, { origin: [0, 0, 0], direction: axis }, degrees),
          offset,
        );
        expect(after).toEqual({
          ...before,
          area: expect.closeTo(before.area, 7),
          centroid: nearPoint(centroid, 7),
        });
      },
    ),
  );

  it(
    "from patches do not depend on their order, orientation or mirror image",
    law(
      warpedCube(),
      fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
      turns,
      fc.boolean(),
      (volume, order, turned, mirrored) => {
        const whole = orThrow(makeSolid([{ volume }]));
        const sides = sidesOf(mapPoints(volume, ([x, y, z]) => [mirrored ? -x : x, y, z]));
        const patches = order.map((side) => ({
          ...inputOf(toWall(sides[side], turned[side])),
          name: `face${side + 1}`,
        }));
        expect(areasOf(soundSolid(fromPatches(patches), describeSolid(whole).volume, 1e-9))).toEqual(
          near(areasOf(whole)),
        );
      },
    ),
  );

  it(
    "are the same in one volume or two",
    law(warpedCube(), fc.nat(2), (volume, axis) => {
      const halves = [restrict(volume, axis, 0, 0.375), restrict(volume, axis, 0.375, 1)];
      const solid = soundSolid(
        makeSolid(halves.map((half) => ({ volume: half }))),
        describeSolid(orThrow(makeSolid([{ volume }]))).volume,
        1e-9,
      );
      expect(solid.faces).toHaveLength(10);
    }),
  );

  it(
    "inside any staircase of cubes are those cubes",
    law(
      fc.array(fc.tuple(fc.nat(2), fc.nat(2), fc.nat(2)), { minLength: 1, maxLength: 3 }),
      turns,
      (tops, turned) => {
        const cubes = Array.from({ length: 27 }, (_, k) =>
          triple((axis) => Math.floor(k / 3 ** axis) % 3),
        ).filter((cube) => tops.some((top) => cube.every((x, c) => x <= top[c])));
        const patches = heap(cubes).map((patch, i) => inputOf(toWall(patch, turned[i % 6])));
        expect(soundSolid(fromPatches(patches), cubes.length).blocks).toHaveLength(cubes.length);
      },
    ),
  );
});
