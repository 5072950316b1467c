import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { assemble, atTime, pose, sampleData, sparseSystem } from "../stages/assembly/index.js";
import { equationsOf } from "../stages/drivers/equations.js";
import { findModes, solveInTime, solveNonlinear } from "../stages/drivers/index.js";
import { stepperOf } from "../stages/drivers/time/tr-bdf2.js";
import { estimateError } from "../stages/error-estimation/index.js";
import { box, pipe } from "../stages/geometry/index.js";
import { nodeSlot } from "../stages/hybrid-mesh/index.js";
import { compute, orThrow, range } from "../stages/numerics/index.js";
import { expectClose } from "../test/support/close.js";
import { errorOf } from "../test/support/results.js";
import { costlyLaw, jumbled, pillow, ways } from "./generators/meshes.js";
import { discretised, faceOf } from "./generators/solving.js";
import { dense, entriesOf } from "./plain/matrices.js";

const bar = () => orThrow(box({ size: [1, 0.5, 0.5] }));
const degrees = fc.integer({ min: 1, max: 3 });
const observe = (solution) => orThrow(estimateError({ estimate: false })(solution));
const tried = (problem, degree = 1, divisions = 2, solid = bar()) =>
  solveInTime({ observe, ...problem })(discretised(solid, degree, divisions));
const followed = (...given) => orThrow(tried(...given));
const lastOf = ({ history }) => history.at(-1).output;

/** In the space of any degree, so that all its error is the steps'. Its range is above 3. */
const WAVE = "2 + sin(3 * t) * (1 + x - y)";
const WAVE_DATA = [
  { on: "left", dirichlet: "exact" },
  { on: "all", neumann: "exact" },
];

describe("the time steps", () => {
  it.each([{ capacity: "1 + z" }, { capacity: "u + t", diffusion: "1 + u / 2" }])(
    "are of order two for %j",
    (equation) => {
      const errorWith = (count) =>
        compute(undefined, (machine) => {
          const posed = pose({ ...equation, exact: WAVE, boundary: WAVE_DATA }, true)(
            machine,
            discretised(bar(), 1, 2),
          );
          const { prescribed, form } = sampleData(machine, atTime(posed, 0)).problem;
          const stepper = stepperOf(
            equationsOf(machine, posed, prescribed.fixed, true),
            { place: "", field: form.exact.value },
            prescribed,
            100,
          );
          stepper.reset();
          const times = [0, 1e-7, 2e-7, ...range(count).map((n) => (n + 1) / count)];
          times.slice(1).forEach((to, n) => {
            stepper[n < 2 ? "tryEuler" : "tryStep"]({ from: times[n], to, error: () => 1e-13 });
            stepper.accept();
          });
          // The last node is (1, 0.5, 0.5).
          const slot = nodeSlot(posed.basis.grids[0], 2, 2, 2);
          return machine.f64(stepper.u, slot + 1)[slot] - (2 + 1.5 * Math.sin(3));
        });
      expect(Math.log2(errorWith(16) / errorWith(32))).toBeCloseTo(2, 0.7);
    },
  );

  costlyLaw(
    "keep within the tolerance, say so, and land on the outputs",
    [fc.constantFrom(1e-2, 1e-3, 1e-5), degrees, fc.double({ min: 0.1, max: 1.9, noNaN: true })],
    (tolerance, degree, middle) => {
      const { history, error } = followed(
        { exact: WAVE, boundary: WAVE_DATA, time: { end: 2, tolerance, outputs: [2, middle, 0] } },
        degree,
        1,
      );
      const worst = Math.max(...history.map(({ output }) => output.errors.l2 / 0.5));
      expect(history.map(({ time }) => time)).toEqual([0, middle, 2]);
      expect(error.relative).toBeLessThanOrEqual(tolerance);
      expect(worst).toBeLessThan(1.2 * error.absolute);
      expect(worst).toBeGreaterThan(error.absolute / 10);
    },
    0.05,
  );

  it.each([1, 2, 4])("leave a field whose mesh error is estimated fairly at degree %i", (degree) => {
    const problem = {
      capacity: "30 * (1 + y)",
      exact: "exp(-t) * sin(5 * x + y) * exp(z)",
      time: { end: 1, outputs: 1 },
      observe: (solution) => orThrow(estimateError({ estimate: true })(solution)),
    };
    const { estimate, errors } = lastOf(followed(problem, degree, degree === 1 ? 8 : 3));
    expect(Math.abs(Math.log(estimate.energy / errors.energy))).toBeLessThan(Math.log(1.3));
  });

  it("follow errors that grow", () => {
    const { history, error } = followed(
      { reaction: -1, time: { end: 5, initial: 1, tolerance: 1e-3 } },
      1,
      1,
    );
    const off = Math.abs(history.at(-1).output.values.mean - Math.exp(5));
    expect(off).toBeLessThan(1e-3 * Math.exp(5));
    expect(off / error.absolute).toBeCloseTo(1, 0);
  });

  it.each([
    ["a constant power", "0.5"],
    ["a short pulse", "t > 3.333 and t < 3.334 ? 5000 : 0"],
    ["a pulse that ends with an output", "abs(t - 4.995) <= 0.005 ? 500 : 0"],
    ["a train of pulses", "mod(t, 2.5) < 0.1 ? 12.5 : 0"],
    ["a ramp", "t / 10"],
  ])("conserve the heat of %s", (_, power) => {
    const course = followed(
      {
        capacity: 4,
        boundary: [{ on: "left", power }],
        time: { end: 10, initial: "20 + (x < 0.5 ? 1 : -1)", tolerance: 1e-2 },
      },
      2,
    );
    expectClose([lastOf(course).values.mean], [25], 1e-7);
  });

  it("conserve heat across a latent heat, and in each of two regions' capacities", () => {
    const solid = orThrow(pipe({ inner: 1, outer: 2, height: 1, layers: [{ outer: 1.5 }, {}] }));
    const [inner, outer] = [1.25 * Math.PI, 1.75 * Math.PI];
    const { values } = lastOf(
      followed(
        {
          regions: [
            {
              in: "solid1",
              capacity: "1 + 6 / sqrt(pi) * exp(-4 * (u - 3)^2)",
              power: `t < 1 ? ${inner * (8 + 3) + outer * 2 * 8} : 0`,
            },
          ],
          capacity: 2,
          contacts: [{ between: ["solid1", "solid2"], conductance: 5 }],
          time: { end: 40, tolerance: 1e-2, outputs: 1 },
        },
        1,
        1,
        solid,
      ),
    );
    expectClose([values.mean], [8], 1e-4);
  });

  it("do not step over a smooth pulse in a source", () => {
    const source = "5 / 0.002 / sqrt(pi) * exp(-((t - 6.2) / 0.002)^2 - 1e-9 * x^2)";
    expectClose(
      [lastOf(followed({ source, time: { end: 10, tolerance: 1e-3 } }, 1, 1)).values.mean],
      [5],
      1e-3,
    );
  });

  it("do not ring after a start that disagrees with the boundary", () => {
    const { history } = followed(
      {
        boundary: [{ on: "left", dirichlet: 0 }],
        time: { end: 3, initial: 1, outputs: 30, tolerance: 1e-2 },
      },
      3,
    );
    const fluxes = history.map(({ output }) => -faceOf(output, "left").flux);
    expect(fluxes.filter((flux, n) => flux <= 0 || flux >= fluxes[n - 1])).toEqual([]);
    expect(Math.min(...history.map(({ output }) => output.values.min))).toBeGreaterThan(-1e-9);
  });

  it("give fluxes that balance what is stored", () => {
    const { faces } = lastOf(
      followed(
        { capacity: 3, exact: "t * (1 + x)", boundary: WAVE_DATA, source: "3 * (1 + x)", time: { end: 2 } },
        2,
      ),
    );
    expectClose(
      faces.map(({ flux }) => flux),
      [-0.5, 0.5, 0, 0, 0, 0],
      1e-5,
    );
  });

  costlyLaw(
    "tend to the steady solution",
    [degrees, fc.boolean()],
    (degree, isLinear) => {
      const cooling = isLinear
        ? { film: { coefficient: 2, ambient: 300 } }
        : { radiation: { emissivity: 1, ambient: 300 } };
      const problem = {
        diffusion: isLinear ? 2 : "u / 200",
        convection: [0, 1, 0],
        sources: [{ at: [0.4, 0.2, 0.3], power: 50 }],
        boundary: [
          { on: "left", dirichlet: 400 },
          { on: "all", ...cooling },
        ],
      };
      const steady = orThrow(solveNonlinear(problem)(discretised(bar(), degree, 1)));
      expectClose(
        followed({ ...problem, time: { end: 50, initial: 300, outputs: 2, tolerance: 1e-3 } }, degree, 1)
          .solution.coefficients.data,
        steady.coefficients.data,
        1e-5,
      );
    },
    0.05,
  );

  it.each([
    [
      { source: "exp(u)", time: { end: 2, tolerance: 1e-2 } },
      undefined,
      /halt at t = (1|0\.9|1\.0).*runaway/,
    ],
    [{ capacity: "x - 0.5", time: { end: 1 } }, "equation.capacity", /must be positive/],
    [{ source: "sqrt(0.5 - t)", time: { end: 1, tolerance: 0.1 } }, "equation.source", /at t = .*NaN/],
    [{ time: { end: 1, initial: "log(x - 0.5)" } }, "time.initial", /NaN/],
    [{ time: { end: 1, outputs: [0.5, 2] } }, "time.outputs[1]", /from 0 to the end/],
    [{ time: { end: 0 } }, "time.end", /above 0/],
    [
      { time: { end: 1, initial: -20 }, boundary: [{ on: "all", radiation: { emissivity: 1, ambient: 3 } }] },
      "time.initial",
      /absolute zero.*celsius/,
    ],
  ])("fail with the cause for %j", (problem, place, message) => {
    const error = errorOf(tried(problem, 1, 1));
    expect(error.place).toBe(place);
    expect(error.message).toMatch(message);
  });
});

describe("the modes", () => {
  const eigenvalues = (problem, solid, degree, divisions) =>
    orThrow(findModes(problem)(discretised(solid, degree, divisions))).modes.map(
      ({ eigenvalue }) => eigenvalue,
    );

  it("of a cube are found as often as they are repeated, the zero one too", () =>
    expectClose(
      eigenvalues({ count: 8, capacity: 2 }, orThrow(box({ size: [1, 1, 1] })), 4, 2).map(
        (value) => (2 * value) / Math.PI ** 2,
      ),
      [0, 1, 1, 1, 2, 2, 2, 3],
      1e-5,
    ));

  costlyLaw(
    "are the least of the matrices', whatever the data",
    [ways(1), fc.integer({ min: -40, max: 40 })],
    (turns, reaction) => {
      const discretisation = discretised(jumbled(pillow(0), turns), 1, 1);
      const boundary = [{ on: "all", film: { coefficient: 2, ambient: 7 } }];
      const [stiffness, both] = [0, 1].map(
        (more) =>
          new Matrix(
            dense(
              entriesOf(
                sparseSystem(orThrow(assemble({ reaction: reaction + more, boundary })(discretisation)))
                  .matrix,
              ),
              discretisation.basis.dofs,
            ),
          ),
      );
      const wanted = new EigenvalueDecomposition(
        inverse(Matrix.sub(both, stiffness)).mmul(stiffness),
      ).realEigenvalues.sort((a, b) => a - b);
      const { modes } = orThrow(findModes({ count: 5, reaction, source: 3, boundary })(discretisation));
      expectClose(
        modes.map(({ eigenvalue }) => eigenvalue),
        wanted.slice(0, 5),
        1e-7,
      );
    },
    0.05,
  );

  it.each([
    [{ convection: [1, 0, 0] }, "equation.convection"],
    [{ diffusion: "1 + u" }, "equation.diffusion"],
    [{ reaction: "t" }, "equation.reaction"],
    [{ count: 9 }, "count"],
  ])("are refused for %j", (problem, place) =>
    expect(errorOf(findModes(problem)(discretised(bar(), 1, 1))).place).toBe(place),
  );
});
