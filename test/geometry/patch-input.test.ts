import { describe, expect, it } from "vitest";
import { checkedNurbs, evaluateNurbs, fromPatches, makePatch } from "../../stages/geometry/index.js";
import { attempt, orThrow } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";
import { nearPoint } from "./invariants.js";

const LINE = [0, 0, 1, 1];
const strip = (degree, knots, xs) => ({
  degrees: [degree, 1],
  knots: [knots, LINE],
  points: xs.map((x) => [
    [x, 0, 0],
    [x, 1, 0],
  ]),
});
const arch = strip(2, [0, 0, 0, 1, 1, 1], [0, 1, 3]);

describe("a patch's knots", () => {
  it("are clamped on [0, 1]", () => {
    const patch = orThrow(makePatch(strip(2, [3, 4, 5, 6, 7, 8, 9], [0, 2, 4, 10])));
    expect(patch.spaces[0].knots).toEqual([0, 0, 0, 0.5, 1, 1, 1]);
    expect([0, 0.5, 1].map((u) => evaluateNurbs(patch, [u, 0]).point[0])).toEqual(nearPoint([1, 3, 7]));
  });

  it("may lack the two outer ones", () => {
    expect(orThrow(makePatch(strip(2, [0, 0, 4, 4], [0, 1, 3]))).spaces[0].knots).toEqual(arch.knots[0]);
  });

  it("are one where they differ by round-off", () => {
    expect(
      orThrow(makePatch(strip(2, [0, 0, 0, 0.3, 0.1 + 0.2, 1, 1, 1], [0, 1, 2, 3, 4]))).spaces[0].knots,
    ).toEqual([0, 0, 0, 0.3, 0.3, 1, 1, 1]);
  });

  it.each([
    [strip(1, [0, 0, 1, 2, 5, 5], [0, 1, 1, 7]), [0, 0, 0.25, 1, 1], 3],
    [strip(1, [0, 0, 1, 2, 3, 3], [0, 0, 4, 4]), [0, 0, 1, 1], 2],
    [strip(2, [0, 0, 0, 1, 2, 3, 3, 3], [0, 1, 1, 1, 7]), [0, 0, 0, 0.5, 0.5, 1, 1, 1], 1],
    [strip(2, [0, 0, 0, 1, 2, 2, 2], [0, 1, 1, 7]), [0, 0, 0, 0.5, 1, 1, 1], 1],
  ])("lose the spans over which the patch stands still (%#)", (input, knots, middle) => {
    const patch = orThrow(makePatch(input));
    expect(patch.spaces[0].knots).toEqual(nearPoint(knots, 14));
    expect([0, 0.5, 1].map((u) => evaluateNurbs(patch, [u, 0]).point[0])).toEqual(
      nearPoint([0, middle, input.points.at(-1)[0][0]]),
    );
  });

  it("may repeat beyond the degree where the pieces join", () => {
    const weights = [1, 2, 6, 3].map((w) => [w, w]);
    const patch = orThrow(makePatch({ ...strip(1, [0, 0, 1, 1, 2, 2], [0, 1, 1, 5]), weights }));
    expect(patch.spaces[0].knots).toEqual([0, 0, 0.5, 1, 1]);
    expect([0.25, 0.75].map((u) => evaluateNurbs(patch, [u, 0]).point[0])).toEqual(nearPoint([2 / 3, 7 / 3]));
  });
});

describe("a bad patch", () => {
  it.each([
    [{ degrees: [2] }, "degrees", /Expected 2 .* there are 1/],
    [{ degrees: [1.5, 1] }, "degrees[0]", /1.5 must be a whole number/],
    [{ degrees: [2, 21] }, "degrees[1]", /limit of 20/],
    [{ degrees: [3, 1] }, "points", /at least 4 control points.*there are 3/],
    [{ knots: "even" }, "knots", /no list/],
    [{ knots: [arch.knots[0], 1] }, "knots[1]", /list of knots/],
    [{ knots: [[0, 0, 1, 0, 1, 1], LINE] }, "knots[0]", /knot 4 \(0\) follows 1/],
    [{ knots: [[0, 0, 0, 1, 1], LINE] }, "knots[0]", /need 6 knots, but there are 5/],
    [{ knots: [arch.knots[0], [0, 0, NaN, 1]] }, "knots[1]", /Knot 3 is NaN/],
    [{ knots: [arch.knots[0], [0, 1, 1, 2]] }, "knots[1]", /no interval: knots 2 and 3/],
    [strip(1, [0, 0, 1, 1, 2, 2], [0, 1, 2, 3]), "knots[0]", /tears/],
    [
      {
        ...strip(1, [0, 0, 1, 1, 2, 2], [0, 1, 1, 3]),
        weights: [
          [1, 1],
          [1, 1],
          [1, 2],
          [1, 1],
        ],
      },
      "knots[0]",
      /tears/,
    ],
    [{ points: [1, 2, 3] }, "points[0]", /list of control points/],
    [{ points: arch.points.with(2, [[0, 0, 0]]) }, "points[2]", /Expected 2 .* there are 1/],
    [
      {
        points: arch.points.with(1, [
          [0, 0, 0],
          [0, 1],
        ]),
      },
      "points[1][1]",
      /Expected 3/,
    ],
    [
      {
        points: arch.points.with(1, [
          [0, Infinity, 0],
          [0, 1, 0],
        ]),
      },
      "points[1][0]",
      /\[0, Infinity, 0\] must be three finite/,
    ],
    [
      {
        weights: [
          [1, 1],
          [1, 1],
        ],
      },
      "weights",
      /Expected 3 entries of weights/,
    ],
    [
      {
        weights: [
          [1, 1],
          [1, 0],
          [1, 1],
        ],
      },
      "weights[1][1]",
      /weight 0 must be a positive/,
    ],
    [
      {
        weights: [
          [1, 1],
          [1, 1],
          ["1", 1],
        ],
      },
      "weights[2][0]",
      /weight/,
    ],
  ])("is refused with its place (%#)", (change, place, words) => {
    expect(errorOf(makePatch({ ...arch, ...change }))).toMatchObject({
      _tag: "InvalidInput",
      place,
      message: expect.stringMatching(words),
    });
    expect(errorOf(fromPatches([arch, { ...arch, ...change }])).place).toBe(`patches[1].${place}`);
  });

  it("is refused above the limits before anything is built", () => {
    expect(errorOf(fromPatches(new Array(20_001)))).toMatchObject({
      place: "patches",
      message: expect.stringMatching(/limit of 20000/),
    });
    expect(errorOf(attempt(() => checkedNurbs({ counts: [2000, 2000], placeOf: String }))).message).toMatch(
      /4000000 control points.*limit/,
    );
  });
});
