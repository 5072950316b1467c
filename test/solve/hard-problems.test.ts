import { describe, expect, it } from "vitest";
import { probe } from "../../stages/error-estimation/index.js";
import { ball, box, bump, cylinder, ellipsoid, pipe, revolve } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { solve } from "../../stages/solve/index.js";
import { errorOf } from "../support/results.js";
import { meshOf, systemOf } from "../support/spine.js";

const HELD = [{ on: "all", dirichlet: 0 }];
const HELD_LEFT = [{ on: "left", dirichlet: 0 }];
const COOLED = [{ on: "all", robin: { coefficient: 1, value: "x" } }];
const cube = box({ size: [1, 1, 1] });
const thinPipe = pipe({ inner: 1, outer: 1.01, height: 1 });
const S = Math.SQRT1_2;
const globe = revolve({
  profile: {
    degree: 2,
    knots: [0, 0, 0, 1, 1, 2, 2, 2],
    points: [
      [0, 0, -1],
      [1, 0, -1],
      [1, 0, 0],
      [1, 0, 1],
      [0, 0, 1],
    ],
    weights: [1, S, 1, S, 1],
  },
});

const attemptOn = (solid, divisions, problem, options?) =>
  solve(options)(systemOf(meshOf(orThrow(solid), divisions), { source: "1 + x*y", ...problem }));

describe("iterations stay few", () => {
  it.each([
    ["an odd number of divisions", bump({ curvature: 2 }), 23, { boundary: HELD }, 8],
    ["a power of two and one", cube, 33, { boundary: HELD }, 8],
    ["live splines of degree four", ball({ radius: 1 }), 8, { boundary: COOLED }, 10],
    ["splines under a strong reaction", ball({ radius: 1 }), 5, { reaction: 1e6 }, 14],
    ["no condition that fixes the constant", cylinder({ radius: 1, height: 1 }), 9, { source: "x" }, 13],
    ["a slab of 100 to 1, insulated", box({ size: [1, 1, 0.01] }), 21, { boundary: HELD_LEFT }, 16],
    ["a slab of 100 to 1, held", box({ size: [0.01, 1, 1] }), 16, { boundary: HELD }, 14],
    ["a bar of 100 to 1", box({ size: [100, 1, 1] }), 17, { boundary: HELD_LEFT }, 12],
    ["a thin-walled pipe", thinPipe, 4, { boundary: COOLED }, 21],
    ["a thin-walled pipe held at one end", thinPipe, 5, { boundary: [{ on: "top", dirichlet: 1 }] }, 25],
    ["a thin disc", cylinder({ radius: 1, height: 0.01 }), 8, { boundary: COOLED }, 12],
    ["a flat ellipsoid", ellipsoid({ radii: [1, 1, 0.05] }), 6, { boundary: COOLED }, 28],
    ["poles and a collapsed centre", globe, 8, { boundary: COOLED }, 9],
    ["a jump on a plane of no coarse grid", cube, 15, { diffusion: "x < 1/3 ? 1 : 1e6", boundary: HELD }, 10],
    [
      "a floating inclusion",
      cube,
      20,
      { diffusion: "max(abs(x - 0.5), abs(y - 0.5), abs(z - 0.5)) < 0.15 ? 1e6 : 1", boundary: HELD },
      12,
    ],
    [
      "a chequerboard",
      cube,
      15,
      { diffusion: "sin(3*pi*x)*sin(3*pi*y)*sin(3*pi*z) > 0 ? 1e6 : 1", boundary: HELD },
      11,
    ],
    [
      "a jump under the splines",
      ball({ radius: 1 }),
      6,
      { diffusion: "x < 0 ? 1e6 : 1", boundary: COOLED },
      16,
    ],
    [
      "an anisotropic K",
      ball({ radius: 1 }),
      8,
      {
        diffusion: [
          [1, 0, 0],
          [0, 1, 0],
          [0, 0, 100],
        ],
        boundary: HELD,
      },
      14,
    ],
    ["units far from 1", box({ size: [1e-9, 1e-9, 1e-9] }), 12, { diffusion: 1e-40, boundary: HELD }, 8],
    ["moderate convection", cube, 24, { convection: [30, 10, 0], boundary: HELD }, 14],
    ["an indefinite matrix", cube, 16, { reaction: -100, boundary: HELD }, 20],
  ])("with %s", (_, solid, divisions, problem, most) => {
    const { solver } = orThrow(attemptOn(solid, divisions, problem));
    expect(solver.residual).toBeLessThanOrEqual(1e-8);
    expect(solver.iterations).toBeLessThanOrEqual(most);
  });
});

describe("strong convection", () => {
  const problem = { convection: [1e4, 0, 0], boundary: HELD };

  it("converges on a small mesh, with a warning that the mesh is too coarse", () => {
    const { solver, warnings } = orThrow(attemptOn(cube, 6, problem));
    expect(solver.residual).toBeLessThanOrEqual(1e-8);
    expect(warnings).toEqual([expect.stringMatching(/too coarse.*Péclet number reaches 833\.3/)]);
  });

  it("fails with the cell Péclet number where it does not converge", () => {
    const error = errorOf(attemptOn(cube, 6, problem, { maxIterations: 5 }));
    expect(error).toMatchObject({ _tag: "NotConverged", iterations: 5 });
    expect(error.message).toMatch(/Péclet number reaches 833\.3/);
  });
});

it("refuses data so small that their norm vanishes, and solves data that are zero", () => {
  expect(errorOf(attemptOn(cube, 2, { source: 1e-200, boundary: HELD })).message).toMatch(/underflows/);
  expect(orThrow(attemptOn(cube, 2, { source: 0, boundary: HELD })).solver.iterations).toBe(0);
});

it("solves a problem whose right side cancels to round-off", () => {
  const diffusion = "x < 0.5 ? 1 : 1000";
  const problem = { diffusion, source: undefined, exact: `sin(2*x - 1) * cos(y) / (${diffusion})` };
  const solution = orThrow(attemptOn(cube, 2, problem));
  expect(solution.solver.residual).toBeLessThan(1e-14);
  expect(orThrow(probe(solution)([0.5, 0.5, 0.5])).value).toBeCloseTo(0, 14);
});
