import { describe, expect, it } from "vitest";
import { estimateError, observedRates, probe } from "../../stages/error-estimation/index.js";
import { specimen } from "../../properties/generators/meshes.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { assessmentOf, boxMesh, solutionOf } from "../support/spine.js";

describe("an assessment", () => {
  it("has the errors of interpolating a parabola, in closed form", () => {
    const { l2, h1, energy } = assessmentOf(boxMesh(2), { exact: "x^2", diffusion: 4 }).errors;
    expectClose([l2 ** 2, h1 ** 2, energy ** 2], [1 / 480, 1 / 480 + 1 / 12, 4 / 12]);
  });

  it("of pure Neumann data has mean zero, and errors after matching the means", () => {
    const problem = { exact: "1000 + x^2", boundary: [{ on: "all", neumann: "exact" }] };
    const { values, errors, exactShift } = assessmentOf(boxMesh(2, [1, 1, 3]), problem);
    expectClose([exactShift], [1000 + 1 / 3]);
    expectClose([values.mean, values.min, values.max, errors.l2 ** 2], [0, -0.375, 0.625, 3 / 2880], 1e-10);
  });

  it("without an exact solution has no errors", () => {
    const { values, ...rest } = assessmentOf(boxMesh(2), { reaction: 1, source: 3 });
    expectClose(Object.values(values), [3, 3, 3]);
    expect(rest).not.toHaveProperty("errors");
    expect(rest).not.toHaveProperty("exactShift");
    expect(rest.probes).toEqual([]);
  });

  it.each([
    ["the paper's bump", "5 + z", [5, 6.125]],
    ["the paper's bump", "-5 - z", [-6.125, -5]],
    ["a pipe", "7 + x + y", [7 - 1.5 * Math.SQRT2, 7 + 1.5 * Math.SQRT2]],
  ])("on %s finds the range of %s on the surface, not at control points", (kind, exact, range) => {
    const { min, max } = assessmentOf(specimen(kind, 1), { exact }).values;
    expectClose([min, max], range, 1e-9);
  });

  it("shares a source among Dirichlet faces as their symmetry demands", () => {
    const { faces } = assessmentOf(boxMesh(3), { source: 6, boundary: [{ on: "all", dirichlet: 0 }] });
    expectClose(
      faces.map(({ flux }) => flux),
      [-1, -1, -1, -1, -1, -1],
    );
  });

  it("has exact fluxes where Dirichlet faces meet far from the corners", () => {
    const { faces } = assessmentOf(specimen("an uneven box", 4), { exact: "x + 2 * y + 3 * z" });
    expectClose(
      faces.map(({ flux }) => flux),
      [-2, 2, -6, 6, -4.5, 4.5],
      1e-10,
    );
  });

  it.each([
    ["exact", { exact: "sqrt(abs(x - 0.5) - 0.01)" }, /is NaN at \(0.5, /],
    ["equation.diffusion", { exact: "1e200 * x" }, /the error's square, is not finite/],
  ])("blames %s for an integrand that is not finite", (place, problem, words) => {
    const solution = solutionOf(boxMesh(1), {
      ...problem,
      source: 0,
      boundary: [{ on: "all", dirichlet: 0 }],
    });
    expect(errorOf(estimateError()(solution))).toMatchObject({
      place,
      message: expect.stringMatching(words),
    });
  });
});

describe("a probe outside the solid", () => {
  const error = {
    _tag: "OutsideSolid",
    position: [2, 0, 0],
    distance: 1,
    message:
      "the point (2, 0, 0) is outside the solid, 1 from its nearest point (1, 0, 0): move it inside, or onto the boundary",
  };

  it.each([0, 1])("is an error that names it, in place %i", (n) => {
    const probes = [[1, 1, 1]].toSpliced(n, 0, error.position);
    expect(errorOf(estimateError({ probes })(solutionOf(boxMesh(1), {})))).toEqual({
      ...error,
      place: `probes[${n}]`,
    });
  });

  it("is an error of the function, too", () =>
    expect(errorOf(probe(solutionOf(boxMesh(1), {}))([2, 0, 0]))).toStrictEqual(error));
});

it("a probe at a pole has the value and the gradient", () => {
  const sample = probe(solutionOf(specimen("a dome with a pole", 2), { exact: "x + 2 * z" }));
  for (const z of [0, 0.5, 1]) {
    const { value, gradient } = sample([0, 0, z]).right;
    expectClose([value, ...gradient], [2 * z, 1, 0, 2], 1e-4);
  }
});

it("rates are observed between any two numbers of divisions", () =>
  expect(
    observedRates(
      { divisions: 2, errors: { l2: 9, h1: 3, energy: 27 } },
      { divisions: 6, errors: { l2: 1, h1: 1, energy: 1 } },
    ),
  ).toEqual({ l2: expect.closeTo(2, 12), h1: expect.closeTo(1, 12), energy: expect.closeTo(3, 12) }));
