import { describe, expect, it } from "vitest";
import { loadCadFile } from "../../src/cad/index.js";
import { loadGeometry, loadProblem } from "../../src/problem/index.js";
import { describeSolid, fromPatches } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { areasOf, soundSolid } from "../geometry/invariants.js";
import { inputOf, lathed, polyline } from "../geometry/surfaces.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";
import { cellCount, maker, needsGmsh } from "./gmsh.js";

const scratch = scratchFolder();
const make = maker(scratch);

describe("a hard part", () => {
  needsGmsh();

  it("may have a thin curved wall whose seams differ", async () => {
    const path = make(
      "sleeve.step",
      `Cylinder(1) = {0, 0, 0, 0, 0, 1, 2}; Cylinder(2) = {0, 0, -1, 0, 0, 3, 1.9}; Rotate {{0, 0, 1}, {0, 0, 0}, 0.4} { Volume{2}; }
      BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }`,
    );
    const solid = soundSolid(await loadCadFile(path), 0.39 * Math.PI, 1e-4);
    expect(cellCount(solid, 2)).toBe(8 * solid.blocks.length);
  });

  it("gives each face the degree that it needs", async () => {
    const path = make(
      "holes.step",
      `Box(1) = {0, 0, 0, 40, 20, 1}; Cylinder(2) = {10, 10, -1, 0, 0, 6, 8}; Cylinder(3) = {30, 10, -1, 0, 0, 6, 0.3};
      BooleanDifference{ Volume{1}; Delete; }{ Volume{2, 3}; Delete; }`,
    );
    const solid = soundSolid(await loadCadFile(path, { size: 20 }), 800 - 64.09 * Math.PI, 2e-5);
    const highest = (isOn) =>
      Math.max(
        ...solid.blocks
          .filter(({ cornerPoints }) => isOn(cornerPoints[0][0]))
          .flatMap(({ sides }) =>
            sides.flatMap(({ patch }) => patch?.spaces.map(({ degree }) => degree) ?? []),
          ),
      );
    expect(highest((x) => x > 20)).toBeLessThan(highest((x) => x < 20));
    expect(solid.deviation).toBeLessThan(1e-5 * Math.hypot(40, 20, 1));
  });
});

describe("a closed surface that fits no filling", () => {
  needsGmsh();
  // A mug with a lip that hangs over its inside.
  const rim = [
    [0, 0],
    [3, 0],
    [3, 4],
    [1, 4],
    [1, 3],
    [2, 3],
    [2, 1],
    [0, 1],
  ].map(([r, z]) => [r / 100, 0, z / 100]);
  const patches = rim
    .slice(1)
    .map((to, k) => ({ ...inputOf(lathed(polyline(rim[k], to))), name: k < 3 ? "it's out" : "in" }));

  it("is meshed as a CAD part, with its names and its deviation", async () => {
    expect(errorOf(fromPatches(patches)).message).toMatch(/No mesh without folds/);
    const solid = soundSolid(
      await loadGeometry(scratch.write("mug.json", { patches })),
      27e-6 * Math.PI,
      1e-4,
    );
    expect(areasOf(solid)).toEqual({
      "it's out": expect.closeTo(41e-4 * Math.PI, 6),
      in: expect.closeTo(17e-4 * Math.PI, 6),
    });
    expect(solid.deviation).toBeGreaterThan(0);
    expect(solid.deviation).toBeLessThan(1e-6);
    const { geometry } = orThrow(await loadProblem(scratch.write("problem.json", { geometry: { patches } })));
    expect(describeSolid(geometry)).toEqual(describeSolid(solid));
  });
});
