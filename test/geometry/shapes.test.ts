import { describe, expect, it } from "vitest";
import {
  ball,
  box,
  bump,
  cylinder,
  describeSolid,
  ellipsoid,
  pipe,
  shell,
  sidePoint,
  torus,
} from "../../stages/geometry/index.js";
import { hybridMesh } from "../../stages/hybrid-mesh/index.js";
import { insertKnots } from "../../stages/knot-insertion/index.js";
import { norm, orThrow } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";
import { areasOf, enhancedCount, near, nearPoint, soundSolid } from "./invariants.js";

const { PI } = Math;

describe("built-in shapes", () => {
  it.each([
    [
      "box",
      () => box({ size: [1, 2, 3] }),
      1,
      0,
      { left: 6, right: 6, front: 3, back: 3, bottom: 2, top: 2 },
    ],
    ["bump", () => bump({ curvature: 0 }), 1, 1, { left: 1, right: 1, front: 1, back: 1, bottom: 1, top: 1 }],
    [
      "cylinder",
      () => cylinder({ radius: 2, height: 3 }),
      5,
      4,
      { side: 12 * PI, bottom: 4 * PI, top: 4 * PI },
    ],
    [
      "pipe",
      () => pipe({ inner: 1, outer: 2, height: 1 }),
      4,
      8,
      { inner: 2 * PI, outer: 4 * PI, bottom: 3 * PI, top: 3 * PI },
    ],
    ["ball", () => ball({ radius: 2 }), 7, 6, { surface: 16 * PI }],
    [
      "ellipsoid",
      () => ellipsoid({ radii: [1, 1, 2] }),
      7,
      6,
      { surface: 2 * PI * (1 + (4 * PI) / 27 ** 0.5) },
    ],
    ["shell", () => shell({ inner: 1, outer: 2 }), 6, 12, { inner: 4 * PI, outer: 16 * PI }],
    ["torus", () => torus({ major: 3, minor: 1 }), 20, 16, { surface: 12 * PI * PI }],
  ])("the %s has its blocks and faces", (_, make, blocks, enhanced, areas) => {
    const solid = soundSolid(make());
    expect([solid.blocks.length, enhancedCount(solid), solid.deviation]).toEqual([blocks, enhanced, 0]);
    expect(solid.faces).toEqual(Object.keys(areas));
    expect(areasOf(solid)).toEqual(near(areas));
  });

  it("stand where the manual says", () => {
    const centroids = (result) => describeSolid(orThrow(result)).faces.map(({ centroid }) => centroid);
    expect(centroids(box({ size: [2, 4, 6] }))).toEqual(
      [
        [0, 2, 3],
        [2, 2, 3],
        [1, 0, 3],
        [1, 4, 3],
        [1, 2, 0],
        [1, 2, 6],
      ].map((p) => nearPoint(p)),
    );
    expect(centroids(cylinder({ radius: 1, height: 4 }))).toEqual([2, 0, 4].map((z) => nearPoint([0, 0, z])));
    expect(centroids(torus({ major: 3, minor: 1 }))).toEqual([[0, 0, 0]]);
  });

  it("put the ball's patches on the sphere", () => {
    for (const block of orThrow(ball({ radius: 3 })).blocks.slice(1)) {
      const { position, normal } = sidePoint(block, 5, 0.2, 0.9);
      expect(norm(position)).toBeCloseTo(3, 13);
      expect(normal).toEqual(nearPoint(position.map((x) => x / 3)));
    }
  });

  it("give the bump its top", () => {
    const [block] = orThrow(bump({ curvature: 2 })).blocks;
    expect(sidePoint(block, 5, 0.25, 0.5).position).toEqual(nearPoint([0.25, 0.5, 1 + 2 * 0.1875 * 0.25]));
  });

  it("add coarse cells round only where they would fold", () => {
    const cells = (result) => orThrow(result).blocks[0].breaks.map(({ length }) => length - 1);
    expect(cells(pipe({ inner: 1, outer: 2, height: 1 }))).toEqual([1, 1, 1]);
    expect(cells(pipe({ inner: 10, outer: 11, height: 1 }))).toEqual([2, 1, 1]);
    expect(cells(shell({ inner: 10, outer: 11 }))).toEqual([3, 3, 1]);
    expect(cells(torus({ major: 3, minor: 1 }))).toEqual([1, 1, 3]);
  });

  it.each([
    ["a thin pipe", () => pipe({ inner: 0.999, outer: 1, height: 1 })],
    ["a thin shell", () => shell({ inner: 0.99, outer: 1 })],
    ["a fat torus", () => torus({ major: 1, minor: 0.999 })],
    ["a thin torus", () => torus({ major: 1, minor: 0.01 })],
    ["a flat ellipsoid", () => ellipsoid({ radii: [1, 5, 0.001] })],
  ])("%s needs no cure for folds", (_, make) => {
    const solid = orThrow(make());
    for (const divisions of [1, 2, 3]) {
      const mesh = orThrow(hybridMesh()(orThrow(insertKnots({ divisions })(solid))));
      expect(mesh.solid.coarse === solid).toBe(true);
    }
  });

  it.each([
    [() => box({ size: [1, -2, 3] }), "size[1]", /-2 is no usable length/],
    [() => box({ size: [1, 2] }), "size", /three lengths/],
    [() => box({ size: [1, 1, 1e-12] }), "size[2]", /too small beside 1/],
    [() => ball({ radius: NaN }), "radius", /positive/],
    [() => ball({ radius: 1e40 }), "radius", /positive/],
    [() => ellipsoid({ radii: [0, 1, 1] }), "radii[0]", /positive/],
    [() => cylinder({ radius: 1, height: 0 }), "height", /positive/],
    [() => pipe({ inner: 1, outer: 2, height: -1 }), "height", /positive/],
    [() => pipe({ inner: 2, outer: 2, height: 1 }), "inner", /less than outer/],
    [() => shell({ inner: 0, outer: 2 }), "inner", /positive/],
    [() => shell({ inner: 3, outer: 2 }), "inner", /less than outer/],
    [() => torus({ major: -1, minor: 1 }), "major", /positive/],
    [() => torus({ major: 1, minor: 1 }), "minor", /less than major/],
    [() => bump({ curvature: -16 }), "curvature", /above -16/],
    [() => bump({ curvature: Infinity }), "curvature", /at most/],
  ])("refuse a bad number (%#)", (make, place, words) => {
    expect(errorOf(make())).toMatchObject({
      _tag: "InvalidInput",
      place,
      message: expect.stringMatching(words),
    });
  });
});
