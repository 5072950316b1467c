import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { nefem } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();
const at = (name) => join(folder, name);
const read = (name) => readFileSync(at(name), "utf8");
const BALL = { geometry: { shape: "ball", radius: 1 }, mesh: { divisions: 3 }, exact: "exp(x)" };
const HOPELESS = { ...BALL, solver: { maxIterations: 1, tolerance: 1e-13 } };

it("solve writes a grid with the indicator, and a report", async () => {
  const { status, stdout, stderr } = await nefem(
    "solve",
    write("ball.json", BALL),
    "--out",
    at("u.vtk"),
    "--report",
    at("u.html"),
    "--json",
  );
  expect([status, JSON.parse(stdout).divisions]).toEqual([0, 3]);
  expect(stderr).toMatch(/^warning: .*u\.vtk is in the VTU format/);
  expect(read("u.vtk")).toContain('Name="indicator"');
  expect(read("u.html")).toContain("<h1>ball.json</h1>");
});

it("solve writes plain cells on request, and wants a file for them", async () => {
  const problem = write("ball.json", { ...BALL, mesh: { divisions: 1, degree: 2 } });
  const written = await nefem("solve", problem, "--plain-cells", "--out", at("plain.vtu"));
  const refused = await nefem("solve", problem, "--plain-cells");
  expect([written.status, refused.status]).toEqual([0, 2]);
  expect(read("plain.vtu")).toMatch(/version="1.0" byte[^]*NumberOfCells="56"/);
  expect(refused.stderr).toContain("Add --out");
});

it("inspect writes a report", async () => {
  const { status } = await nefem("inspect", write("ball.json", BALL), "--report", at("faces.html"));
  expect([status, read("faces.html")]).toEqual([0, expect.stringContaining("<button>surface</button>")]);
});

it("a failed solve leaves earlier files as they were, and a bad path is reported before it", async () => {
  const problem = write("failing/ball.json", HOPELESS);
  const earlier = write("failing/u.vtu", "earlier");
  const failed = await nefem("solve", problem, "--out", earlier, "--report", at("failing/u.html"));
  const refused = await nefem("solve", problem, "--out", earlier, "--report", at("nowhere/u.html"));
  expect([failed.status, refused.status]).toEqual([1, 2]);
  expect(refused.stderr).toMatch(/nowhere.*\n.*folder of this file does not exist/);
  expect([readdirSync(at("failing")), read("failing/u.vtu")]).toEqual([["ball.json", "u.vtu"], "earlier"]);
});

it.each([
  ["solve", "--out"],
  ["inspect", "--report"],
])("%s %s does not write over the problem's geometry file", async (command, option) => {
  const corners = [0, 1].flatMap((z) => [0, 1].flatMap((y) => [0, 1].map((x) => [x, y, z, 1])));
  const rows = [0, 1, 2, 3].map((c) => corners.map((corner) => corner[c]).join(" "));
  const cube = [
    "# nurbs mesh v.2.1",
    "3 3 1",
    "PATCH 1",
    "1 1 1",
    "2 2 2",
    ...Array(3).fill("0 0 1 1"),
    ...rows,
    "",
  ].join("\n");
  const problem = write("cube.json", { geometry: { file: "cube.txt" }, exact: "x" });
  const { status, stderr } = await nefem(command, problem, option, write("cube.txt", cube));
  expect([status, stderr, read("cube.txt")]).toEqual([2, expect.stringContaining("input of the run"), cube]);
});
