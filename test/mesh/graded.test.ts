import { describe, expect, it } from "vitest";
import { box, pipe } from "../../stages/geometry/index.js";
import { hybridMesh } from "../../stages/hybrid-mesh/index.js";
import { gradedTowards, insertKnots } from "../../stages/knot-insertion/index.js";
import { orThrow, range } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";
import { assessmentOf, solutionOf } from "../support/spine.js";

const cube = orThrow(box({ size: [1, 1, 1] }));
const towards = (solid, faces, layers) =>
  faces.flatMap((face) => orThrow(gradedTowards(solid, face, { layers })));
const meshWith = (solid, knots) =>
  orThrow(hybridMesh()(orThrow(insertKnots({ divisions: 1, knots })(solid))));

describe("uneven knots", () => {
  it("join the even ones, each once", () => {
    const knots = [{ block: 0, axis: 2, at: [0.9, 0.5, 0.1, 0.1, 1] }];
    expect(orThrow(insertKnots({ divisions: 2, knots })(cube)).blocks[0].breaks).toEqual([
      [0, 0.5, 1],
      [0, 0.5, 1],
      [0, 0.1, 0.5, 0.9, 1],
    ]);
  });

  it.each([
    [{ block: 1, axis: 0, at: [] }, "knots[0].block"],
    [{ block: 0, axis: 3, at: [] }, "knots[0].axis"],
    [{ block: 0, axis: 0, at: [1.5] }, "knots[0].at"],
  ])("are refused as %j", (entry, place) =>
    expect(errorOf(insertKnots({ divisions: 1, knots: [entry] })(cube)).place).toBe(place),
  );

  it("are refused if they do not fit in memory", () =>
    expect(
      errorOf(insertKnots({ divisions: 1, knots: towards(cube, ["top"], 9), memoryLimit: 1e4 })(cube))._tag,
    ).toBe("TooLarge"));

  it("grade towards a face that exists", () => {
    expect(towards(cube, ["top"], 2)).toEqual([{ block: 0, axis: 2, at: [0.75, 0.9375] }]);
    expect(errorOf(gradedTowards(cube, "lid", { layers: 2 })).message).toContain("top");
  });

  it("under a concave face bring knots along it, and keep the solid", () => {
    const solid = orThrow(pipe({ inner: 1, outer: 2, height: 1 }));
    const mesh = meshWith(solid, towards(solid, ["inner"], 3));
    expect(mesh.solid.coarse).toBe(solid);
    expect(mesh.cells.interior).toBeGreaterThan(16);
    expect(assessmentOf(mesh, { degree: 2, exact: "x" }).volume).toBeCloseTo(3 * Math.PI, 7);
  });
});

it.each([1, 3])("the iterations at degree %i do not grow with the grading", (degree) => {
  const problem = { degree, source: 1, boundary: [{ on: ["left", "bottom"], dirichlet: 0 }] };
  const counts = range(2).map((n) => {
    const mesh = meshWith(cube, towards(cube, ["left", "front", "top"], 5 + 3 * n));
    return solutionOf(mesh, problem, {}).solver.iterations;
  });
  expect(Math.max(...counts)).toBeLessThan(25);
});
