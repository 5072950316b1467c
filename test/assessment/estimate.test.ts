import { describe, expect, it } from "vitest";
import { estimateError } from "../../stages/error-estimation/index.js";
import { entries, orThrow } from "../../stages/numerics/index.js";
import { specimen } from "../../properties/generators/meshes.js";
import { expectClose } from "../support/close.js";
import { assessmentOf, boxMesh, solutionOf } from "../support/spine.js";

const ON = { estimate: true };
const held = (dirichlet) => ({ boundary: [{ on: "all", dirichlet }] });

function effectivity(mesh, problem) {
  const { estimate, errors } = assessmentOf(mesh, problem, ON);
  return estimate.energy / errors.energy;
}

it("is made by default only where there is no exact solution", () => {
  const has = (problem, options?) => "estimate" in assessmentOf(boxMesh(2), problem, options);
  expect([has(held("x")), has(held("x"), { estimate: false })]).toEqual([true, false]);
  expect([has({ exact: "x" }), has({ exact: "x" }, ON)]).toEqual([false, true]);
});

it("is the error itself, cell by cell, for a parabola", () => {
  const { estimate } = assessmentOf(boxMesh(4), { exact: "x^2", diffusion: 9 }, ON);
  // Each cell's error is K^½ · u″ · h / √12 · h^(3/2), and ‖∇u_h‖² = 4/3 − h²/3.
  expectClose(entries(estimate.indicators), new Array(64).fill((3 * 2) / 4 / Math.sqrt(12) / 8), 1e-5);
  expect(estimate.energy).toBeCloseTo(Math.sqrt(3) / 4, 5);
  expect(estimate.relative).toBeCloseTo(1 / Math.sqrt(63), 5);
});

it("follows a steep rise towards the boundary", () =>
  expect(effectivity(boxMesh(8), { exact: "exp(5 * x)" })).toBeCloseTo(1, 1));

describe("a solution with no error", () => {
  it.each([
    ["linear, on a ball", () => specimen("a ball", 2), "x - 2 * y + z"],
    ["linear, on one cell", () => boxMesh(1), "x - 2 * y + z"],
    ["trilinear", () => boxMesh(3), "x * y + z"],
  ])("has none estimated: %s", (_name, mesh, exact) =>
    expect(assessmentOf(mesh(), { exact }, ON).estimate.relative).toBeLessThan(1e-6),
  );

  it("has none when it is zero", () =>
    expect(assessmentOf(boxMesh(2), held(0)).estimate).toMatchObject({ energy: 0, relative: 0 }));

  it.each([300, -300])("has none when it is %d but for the solver's noise", (value) => {
    const problem = { reaction: 1, source: value };
    const { estimate } = orThrow(
      estimateError()(solutionOf(specimen("a cylinder", 4), problem, { tolerance: 1e-8 })),
    );
    expect(estimate.relative).toBe(0);
    expect(estimate.energy).toBeLessThan(1e-3);
  });

  it.each([
    ["1 + 1e-7 * x * y", 0],
    ["1 + 1e-7 * x * y", 1e-12],
    ["1 + 1e-3 * x * y", 0.1],
  ])("is not taken for one: %s at a residual of %d", (value, residual) => {
    const solution = solutionOf(boxMesh(1), held(value));
    expect(orThrow(estimateError()({ ...solution, solver: { residual } })).estimate.relative).toBeGreaterThan(
      0.1,
    );
  });
});

describe("across a jump of K", () => {
  const wall = (at, k) => ({
    diffusion: `x < ${at} ? 1 : ${k}`,
    exact: `(x - ${at}) / (x < ${at} ? 1 : ${k})`,
    boundary: [{ on: ["left", "right"], dirichlet: "exact" }],
  });

  it.each([1.01, 1000])("sees no error in a kink between cells, with a contrast of %d", (k) =>
    expect(assessmentOf(boxMesh(4), wall(0.5, k), ON).estimate.relative).toBeLessThan(1e-8),
  );

  it("tells matrices of one trace apart", () => {
    const [a, b] = ["x < 0.5 ? 1 : 5", "x < 0.5 ? 5 : 1"];
    const diffusion = [
      [a, 0, 0],
      [0, b, 0],
      [0, 0, 1],
    ];
    expect(assessmentOf(boxMesh(4), { ...wall(0.5, 5), diffusion }, ON).estimate.relative).toBeLessThan(1e-8);
  });

  it.each([3, 1000, 0.001])("is sharp where the jump, by %d, lies between cells", (k) =>
    expect(
      effectivity(boxMesh(8), {
        ...wall(0.5, k),
        exact: `sin(2 * x - 1) * cos(y) / (x < 0.5 ? 1 : ${k})`,
        ...held("exact"),
      }),
    ).toBeCloseTo(1, 1),
  );

  it.each([
    [0.43, 3],
    [0.43, 1000],
    [0.395, 10],
  ])("sees the kink at %d inside cells, with a contrast of %d", (at, k) =>
    expect(Math.abs(effectivity(boxMesh(8), wall(at, k)) - 1)).toBeLessThan(0.2),
  );
});
