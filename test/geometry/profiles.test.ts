import { describe, expect, it } from "vitest";
import {
  boundsOf,
  box,
  bump,
  cylinder,
  describeSolid,
  extrude,
  facesWhere,
  move,
  pipe,
  revolve,
  scale,
  torus,
  turn,
} from "../../stages/geometry/index.js";
import { mapPoints } from "../../stages/geometry/nurbs/net.js";
import { orThrow } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";
import { areasOf, near, nearPoint, soundSolid } from "./invariants.js";
import { fiveDisc, inputOf, meridian, quadrilateral } from "./surfaces.js";

const { PI } = Math;
const curveOf = (curve, name?) => ({ ...inputOf(curve), degree: 2, knots: curve.spaces[0].knots, name });
const rectangle = (from, to) => inputOf(quadrilateral([from, 0, 0], [to, 0, 0], [from, 0, 1], [to, 0, 1]));
const unit = orThrow(box({ size: [1, 2, 3] }));

describe("profiles", () => {
  it("of several patches are extruded, askew too", () => {
    const solid = soundSolid(extrude({ profile: fiveDisc(1, 0).map(inputOf), along: [0, 1, -2] }), 2 * PI);
    expect(
      describeSolid(solid)
        .faces.map(({ name, centroid }) => [name, centroid])
        .sort(),
    ).toEqual([
      ["bottom", [0, 0, 0]],
      ["side", nearPoint([0, 0.5, -1])],
      ["top", nearPoint([0, 1, -2])],
    ]);
  });

  it("may be closed curves", () => {
    const solid = soundSolid(
      extrude({ profile: curveOf(meridian(0, 360, 5), "wall"), along: [0, 2, 0] }),
      2 * PI,
    );
    expect(areasOf(solid)).toEqual(near({ wall: 4 * PI, bottom: PI, top: PI }));
    expect(soundSolid(revolve({ profile: curveOf(meridian(0, 360, 3)) }), 6 * PI * PI).faces).toEqual([
      "side",
    ]);
  });

  it("may be open curves, which are joined to the axis", () => {
    const solid = soundSolid(revolve({ profile: curveOf(meridian(0, 30)) }), (11 * PI) / 24);
    expect(areasOf(solid)).toEqual(near({ bottom: PI, top: 0.75 * PI, side: PI }));
  });

  it("may be the outline of a stepped shaft", () => {
    const points = [
      [0, 0],
      [2, 0],
      [2, 1],
      [0.5, 1],
      [0.5, 5],
      [2, 5],
      [2, 6],
    ].map(([r, z]) => [r, 0, z]);
    const profile = { degree: 1, knots: [0, 0, 1, 2, 3, 4, 5, 6, 6], points };
    expect(soundSolid(revolve({ profile }), 9 * PI).faces).toEqual(["side", "top"]);
    expect(errorOf(revolve({ profile, degrees: 90 })).message).toMatch(/rise along the axis/);
  });

  it("may be open curves in part of a turn", () => {
    expect(
      soundSolid(revolve({ profile: curveOf(meridian(0, 30)), degrees: 180 }), (11 * PI) / 48).faces,
    ).toHaveLength(5);
  });

  it("are revolved by any angle about any axis", () => {
    const profile = { ...rectangle(1, 2), names: ["left", "right"] };
    const solid = soundSolid(
      revolve({ profile, axis: [2, 0, 0], through: [0, 0, -1], degrees: -90 }),
      0.75 * PI,
    );
    expect(areasOf(solid)).toEqual(
      near({ left: 0.75 * PI, right: 0.75 * PI, side: 1.5 * PI, start: 1, end: 1 }),
    );
    expect(describeSolid(solid).faces.at(-1)).toMatchObject({
      name: "end",
      centroid: nearPoint([1.5, 1.5, -1]),
    });
  });

  it.each([
    [() => extrude({ profile: rectangle(0, 1), along: [0, 0, 0] }), "along", /zero vector/],
    [() => extrude({ profile: rectangle(0, 1), along: [1, 0, 1] }), "profile", /lies in the profile/],
    [() => extrude({ profile: curveOf(meridian(0, 90)), along: [0, 1, 0] }), "profile", /open/],
    [() => extrude({ profile: [], along: [0, 1, 0] }), "profile", /no patches/],
    [
      () => extrude({ profile: [{ ...rectangle(0, 1), degrees: [0, 1] }], along: [0, 1, 0] }),
      "profile[0].degrees[0]",
      /degree/,
    ],
    [() => revolve({ profile: rectangle(-1, 2) }), "profile", /crosses the axis/],
    [
      () =>
        revolve({ profile: curveOf(mapPoints(meridian(0, 360, 3), ([x, , z]) => [x, z, 0])), degrees: 90 }),
      "profile",
      /plane through the axis/,
    ],
    [() => revolve({ profile: rectangle(1, 2), degrees: 400 }), "degrees", /360/],
    [() => revolve({ profile: rectangle(1, 2), degrees: 0 }), "degrees", /not 0/],
    [() => revolve({ profile: rectangle(1, 2), through: [1, 2] }), "through", /three finite/],
    [() => move([1, NaN, 0])(unit), "offset", /three finite/],
    [() => turn({ degrees: NaN })(unit), "degrees", /finite/],
    [() => turn({ degrees: 1, axis: [0, 0, 0] })(unit), "axis", /zero vector/],
    [() => scale([1, 0, 1])(unit), "factor", /positive/],
    [() => scale(Infinity)(unit), "factor", /finite/],
  ])("and motions are refused when they make no solid (%#)", (make, place, words) => {
    expect(errorOf(make())).toMatchObject({
      _tag: "InvalidInput",
      place,
      message: expect.stringMatching(words),
    });
  });
});

describe("motions", () => {
  it("move, turn and scale a solid", () => {
    expect(boundsOf(soundSolid(move([1, 1, -1])(unit)))).toEqual({ min: [1, 1, -1], max: [2, 3, 2] });
    expect(boundsOf(soundSolid(turn({ degrees: 90 })(unit)))).toEqual({ min: [-2, 0, 0], max: [0, 1, 3] });
    expect(boundsOf(soundSolid(scale([3, 2, 1])(unit)))).toEqual({ min: [0, 0, 0], max: [3, 4, 3] });
    soundSolid(scale(2)(orThrow(cylinder({ radius: 1, height: 1 }))), 8 * PI);
  });

  it("scale the deviation with it", () => {
    const measured = { ...unit, deviation: 0.25 };
    expect([scale([1, 4, 2]), move([1, 0, 0])].map((motion) => orThrow(motion(measured)).deviation)).toEqual([
      1, 0.25,
    ]);
  });
});

describe("faces", () => {
  const tube = orThrow(pipe({ inner: 1, outer: 2, height: 0.3 }));

  it("are described", () => {
    const { area, faces } = describeSolid(tube);
    expect(area).toBeCloseTo(7.8 * PI, 10);
    expect(faces.map(({ planar }) => planar)).toEqual([false, false, true, true]);
    expect(describeSolid(orThrow(bump({ curvature: 0 }))).faces[5].planar).toBe(true);
  });

  it.each([
    [([, , z]) => z === 0.3, ["top"]],
    [([, , z]) => z <= 0, ["bottom"]],
    [([, , z]) => z > 0, ["inner", "outer", "top"]],
    [([, , z]) => z > 0.001, ["top"]],
    [([, , z]) => z < 0.299, ["bottom"]],
    [([x, y]) => x * x + y * y < 1.01, ["inner"]],
    [([x, y]) => Math.hypot(x - 1.3, y - 0.6) > 0.1, ["inner", "outer"]],
  ])("are selected where a condition holds throughout (%#)", (holds, names) => {
    expect(facesWhere(tube, holds).faces.map((face) => tube.faces[face])).toEqual(names);
  });

  it("that lie in a plane through zero have no round-off there", () => {
    const turned = orThrow(turn({ degrees: -30 })(orThrow(turn({ degrees: 30 })(unit))));
    expect(facesWhere(turned, ([x]) => x === 0).faces).toEqual([0]);
    expect(facesWhere(orThrow(torus({ major: 3, minor: 1 })), ([, , z]) => z < 0.99).faces).toEqual([]);
  });
});
