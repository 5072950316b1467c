import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { historyCsv, writeSeries } from "../../src/output/series.js";
import { solveProblem } from "../../src/pipeline/solve-problem.js";
import { orThrow } from "../../stages/numerics/index.js";
import { nefem } from "../support/command.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";
import { needsVtk, readVtk } from "../support/vtk.js";

const { folder, write } = scratchFolder();
const at = (name) => join(folder, name);
const BAR = { geometry: { shape: "box", size: [1, 1, 1] }, mesh: { divisions: 1 } };
/** u = 2t. */
const WARMING = {
  ...BAR,
  equation: { source: 2 },
  time: { end: 3, outputs: [0, 1, 3] },
  probes: [[0, 0, 0]],
};

describe("a problem in time", () => {
  it("tells the error of the steps from the mesh's, and gives its history", async () => {
    const file = write("warming.json", WARMING);
    const [text, json] = [
      await nefem("solve", file),
      await nefem("solve", file, "--json", "--csv", at("u.csv")),
    ];
    expect(text.stdout).toMatch(/error of the steps[^]*error of the mesh[^]*At the end, t = 3/);
    const { history, steps } = JSON.parse(json.stdout);
    expect(history.map(({ time, probes }) => [time, probes[0]])).toEqual(
      [0, 1, 3].map((time) => [time, expect.closeTo(2 * time, 8)]),
    );
    expect(steps).toBeLessThan(30);
    const [heads, ...rows] = readFileSync(at("u.csv"), "utf8").trim().split("\n");
    expect(heads).toMatch(/^time,min,max,mean,probe 1,"mean on left","flux on left",/);
    expect(rows.map((row) => Number(row.split(",")[4]))).toEqual(history.map(({ probes }) => probes[0]));
  });

  it("does not take a field that has evened out for all error", async () => {
    const time = { end: 50, initial: "x^2", outputs: [0.01, 50], tolerance: 1e-2 };
    const { stdout } = await nefem(
      "solve",
      write("even.json", { ...BAR, mesh: { degree: 4, divisions: 2 }, time }),
    );
    expect(stdout).toMatch(/up to [01]\.\d+ % in energy at the outputs, at t = 0\.01;/);
  });

  it("keeps a name text in the headings of its CSV", () => {
    const history = [{ time: 0, solution: {}, probes: [], faces: [{ name: '=1,"a"', mean: 1, flux: 2 }] }];
    expect(historyCsv({ summary: { history } })).toBe('time,"mean on =1,""a""","flux on =1,""a"""\n0,1,2\n');
  });

  describe("as a series", () => {
    needsVtk();
    it("has a grid for each output, by a name that is relative to it", async () => {
      const file = write("series/warming.json", WARMING);
      expect((await nefem("solve", file, "--out", at("series/a&b.pvd"))).status).toBe(0);
      expect(readFileSync(at("series/a&b.pvd"), "utf8").match(/timestep=.*"/g)).toEqual(
        [0, 1, 3].map((time, n) => `timestep="${time}" part="0" file="a&#38;b_${n}.vtu"`),
      );
      expect((await readVtk(at("series/a&b_1.vtu"))).samples[0][3]).toBeCloseTo(2, 8);
    });
  });

  it("leaves no file of a series that fails, or that cannot be written whole", async () => {
    const failing = { ...WARMING, equation: { source: "sqrt(2 - t)" }, time: { end: 3, tolerance: 0.1 } };
    const failed = await nefem("solve", write("none/p.json", failing), "--out", at("none/u.pvd"));
    mkdirSync(at("none/u_2.vtu"));
    const answer = orThrow(solveProblem(WARMING, { frames: true, threads: 1 }));
    expect([failed.status, errorOf(await writeSeries(at("none/u.pvd"), answer)).message]).toEqual([
      2,
      expect.stringContaining("folder"),
    ]);
    expect(readdirSync(at("none"))).toEqual(["p.json", "u_2.vtu"]);
    expect(errorOf(await writeSeries(at("u.pvd"), {})).place).toBe("frames");
  });
});

it.each([
  [WARMING, ["solve", "--adapt"], /does not go with time/],
  [WARMING, ["solve", "--accuracy=0.1"], /does not go with time/],
  [WARMING, ["solve", "--backend=petsc"], /time/],
  [WARMING, ["export", "--matrix", at("A.mtx")], /time/],
  [{ ...BAR, equation: { reaction: "1 + u" } }, ["solve", "--backend=petsc"], /nonlinear/],
  [{ ...BAR, equation: { reaction: "1 + u" } }, ["export", "--matrix", at("A.mtx")], /nonlinear/],
  [BAR, ["solve", "--csv", at("steady.csv")], /this one is steady/],
  [BAR, ["solve", "--out", at("steady.pvd")], /this one is steady/],
  [{ ...BAR, equation: { source: "t" } }, ["solve"], /time/],
])("%j is refused for %j", async (problem, [command, ...options], reason) => {
  const { status, stderr } = await nefem(command, write("refused.json", problem), ...options);
  expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
});

it("a runaway fails with status 1, and prints no answer", async () => {
  const problem = { ...BAR, equation: { source: "9 * exp(u)" }, boundary: [{ on: "left", dirichlet: 0 }] };
  const { status, stdout, stderr } = await nefem("solve", write("runaway.json", problem), "--json");
  expect([status, stdout, stderr]).toEqual([1, "", expect.stringContaining("no steady state")]);
});

it("modes prints a bar's eigenvalues, at degree 2 unless it is told otherwise", async () => {
  const file = write("bar.json", { geometry: { shape: "box", size: [Math.PI, 0.1, 0.1] } });
  const { degree, modes } = JSON.parse((await nefem("modes", file, "--count=3", "--json")).stdout);
  expect([degree, modes]).toEqual([
    2,
    [0, 1, 2].map((n) => ({
      eigenvalue: expect.closeTo(n * n, 2),
      frequency: expect.closeTo(n / 2 / Math.PI, 3),
    })),
  ]);
  expect((await nefem("modes", file, "--count=2", "--degree=4", "--divisions=3")).stdout).toMatch(
    /^ *2 +1 +0\.159155$/m,
  );
});
