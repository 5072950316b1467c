import { describe, expect, test } from "vitest";
import { chipMean, drivenBar, quenchedCentre, radiatingEnd, thinFin } from "../golden/closed-forms.js";
import { solveProblem } from "../src/pipeline/solve-problem.js";
import { loadProblem } from "../src/problem/load-problem.js";
import { orThrow } from "../stages/numerics/index.js";
import { needsGmsh } from "./cad/gmsh.js";
import { ROOT } from "./support/command.js";

async function solved(name, overrides = {}) {
  const problem = orThrow(await loadProblem(`${ROOT}examples/${name}.yaml`, overrides));
  const { summary, warnings } = orThrow(solveProblem(problem, { threads: 1 }));
  expect(warnings).toEqual([]);
  return { ...summary, flux: (face) => summary.faces.find(({ name }) => name === face).flux };
}

const expectWithin = (share, found, wanted) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

test("the cooled pipe loses the heat of two resistances in series", async () => {
  const heat = (2 * Math.PI * 0.5 * 80) / (Math.log(0.07 / 0.05) / 45 + 1 / (10 * 0.07));
  expectWithin(1e-5, (await solved("cooled-pipe")).flux("inner"), heat);
});

test("the capacitor holds 4πεV / (1/a − 1/b), and the estimate tells how far off it is", async () => {
  const charge = (4 * Math.PI * 8.8541878 * 2.1 * 10) / (1 / 0.01 - 1 / 0.02);
  const { flux, probes, estimate } = await solved("capacitor", { divisions: 16 });
  expectWithin(estimate.relative ** 2 * 1.1, flux("inner"), charge);
  // The potential's error falls as h², so extrapolation from half the divisions removes it.
  const coarse = await solved("capacitor", { divisions: 8 });
  expectWithin(1e-3, (4 * probes[0] - coarse.probes[0]) / 3, 10 / 3);
  // Charge times voltage is ‖K^½ ∇u‖², which a Galerkin solution exceeds by its error's square.
  expectWithin(0.05, estimate.energy, Math.sqrt(10 * (flux("inner") - charge)));
});

test("the capacitor, as it stands, adapts to a charge that is right to the square of its accuracy", async () => {
  const { flux, accuracy } = await solved("capacitor");
  expect(accuracy).toEqual({ target: 0.001, reached: true });
  expectWithin(1e-6, flux("inner"), (4 * Math.PI * 8.8541878 * 2.1 * 10) / (1 / 0.01 - 1 / 0.02));
});

test.each([1, 4])("the pellet has Thiele's effectiveness at a rate of %d", async (rate) => {
  const modulus = 3 * Math.sqrt(rate);
  const { solution, probes } = await solved("catalyst-pellet", { parameters: { rate } });
  expectWithin(1e-5, solution.mean, (3 * (modulus / Math.tanh(modulus) - 1)) / modulus ** 2);
  expectWithin(2e-3, probes[0], modulus / Math.sinh(modulus));
});

test("the closed forms are NAFEMS's published values, and those that the examples state", () =>
  expect(
    [radiatingEnd(), drivenBar(0.08, 32), quenchedCentre(4), thinFin().heat].map((value) =>
      value.toPrecision(5),
    ),
  ).toEqual(["927.00", "36.603", "615.68", "3.9186"]));

test("the radiating fin has a thin pin's tip and heat", async () => {
  const { probes, flux } = await solved("radiating-fin");
  expectWithin(1e-4, probes[0], thinFin().tip);
  expectWithin(1e-4, flux("bottom"), thinFin().heat);
});

describe("the chip", () => {
  needsGmsh();
  test("is as warm as its three resistances make it", async () => {
    const { regions, interfaces } = await solved("chip");
    expectWithin(1e-3, regions.find(({ name }) => name === "chip").mean, chipMean());
    expectWithin(1e-6, Math.abs(interfaces[0].flux), 20);
    expectWithin(1e-6, Math.abs(interfaces[0].means[0] - interfaces[0].means[1]), 10);
  });
});
