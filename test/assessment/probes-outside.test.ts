import { describe, expect, it } from "vitest";
import { solveProblem } from "../../src/pipeline/index.js";
import { loadGeometry } from "../../src/problem/index.js";
import { orThrow, range } from "../../stages/numerics/index.js";
import { maker, needsGmsh } from "../cad/gmsh.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";

const scratch = scratchFolder();
/** The solution is x, so a probe's value says where it was taken. */
const probing = (geometry, probes) => solveProblem({ geometry, mesh: { divisions: 1 }, exact: "x", probes });

it.each([
  [[0.5, 0.25, 1.5], 0.5, "0.5 from its nearest point (0.5, 0.25, 1)"],
  [[-3, 0.5, 5], 5, "5 from its nearest point (0, 0.5, 1)"],
  [[2, 3, 3], 3, "3 from its nearest point (1, 1, 1)"],
])("a probe at %j is told its distance from a box", (point, distance, words) =>
  expect(errorOf(probing({ shape: "box", size: [1, 1, 1] }, [[0, 0, 0], point]))).toMatchObject({
    place: "probes[1]",
    distance: expect.closeTo(distance, 9),
    message: expect.stringContaining(words),
  }),
);

describe("a cylinder of radius 1", () => {
  needsGmsh();
  const CYLINDER = "Cylinder(1) = {0, 0, 0, 0, 0, 1, 1}; Mesh.MeshSizeMin = 0.8;";
  // The first and the last are on the rims.
  const onWall = range(21).map((n) => [Math.cos(2.4 * n), Math.sin(2.4 * n), n / 20]);

  it.each([
    ["flat.msh", "Mesh 3;", 1 - Math.cos(Math.PI / 8)],
    ["curved.msh", "Mesh 3; SetOrder 2;", 2e-3],
    ["fitted.step", "", 3e-5],
  ])("as %s has probes on its true wall, and none beyond", async (name, script, gap) => {
    const solid = orThrow(await loadGeometry(maker(scratch)(name, CYLINDER + script)));
    expectClose(
      orThrow(probing(solid, onWall)).summary.probes,
      onWall.map(([x]) => x),
      gap,
    );
    expect(errorOf(probing(solid, [[1.3, 0, 0.5]])).distance).toBeCloseTo(0.3, 4);
    expect(errorOf(probing(solid, [[0, 0, 1.001]])).message).toMatch(
      /0\.001 (mm )?from its nearest point \(0, 0, 1\)/,
    );
  });
});
