import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exportSystem, solveProblem, unknownsOf } from "../../src/index.js";
import { entries, orThrow } from "../../stages/numerics/index.js";
import { expectClose } from "../support/close.js";
import { execute, nefem } from "../support/command.js";
import { FULL_PROBLEM } from "../support/problems.js";
import { requires } from "../support/programs.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";
import { pythonWith } from "./support.js";

const { folder, write } = scratchFolder();
const [matrix, rhs] = ["A.mtx", "b.mtx"].map((name) => join(folder, name));
const CUBE = { geometry: { shape: "box", size: [1, 1, 1] }, mesh: { divisions: 1 } };
const SOLVE = `
import sys
from scipy.io import mmread
from scipy.sparse.linalg import spsolve
print(spsolve(mmread(sys.argv[1]).tocsc(), mmread(sys.argv[2])).tolist())`;

describe("SciPy", () => {
  const python = pythonWith("scipy");
  requires("SciPy", python !== undefined);

  test.each([
    [1, 4],
    [3, 2],
  ])("reads the files and gets our solution, at degree %i", async (degree, divisions) => {
    const problem = { ...FULL_PROBLEM, mesh: { degree, divisions }, solver: { tolerance: 1e-12 } };
    const run = await nefem("export", write("p.json", problem), "--matrix", matrix, "--rhs", rhs, "--json");
    const { solution, summary } = orThrow(solveProblem(problem, { threads: 1 }));
    expect(JSON.parse(run.stdout)).toEqual({
      format: 1,
      degree,
      divisions,
      dofs: summary.dofs,
      symmetric: false,
      singular: false,
    });
    const { stdout } = await execute(python, ["-c", SOLVE, matrix, rhs]);
    expectClose(JSON.parse(stdout), entries(unknownsOf(solution.problem.basis, solution.coefficients)), 1e-9);
  });
});

test("prescribed unknowns have rows of the identity", async () => {
  orThrow(await exportSystem({ ...CUBE, exact: 2.5 }, { matrix, rhs, threads: 1 }));
  const diagonal = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `${n} ${n} 1\n`).join("");
  expect(readFileSync(matrix, "utf8")).toBe(
    `%%MatrixMarket matrix coordinate real general\n8 8 8\n${diagonal}`,
  );
  expect(readFileSync(rhs, "utf8")).toBe(
    `%%MatrixMarket matrix array real general\n8 1\n${"2.5\n".repeat(8)}`,
  );
});

test("a pure Neumann matrix is said to be singular", async () =>
  expect(orThrow(await exportSystem(CUBE, { matrix, threads: 1 }))).toMatchObject({
    summary: { singular: true, symmetric: true },
    warnings: [expect.stringContaining("singular")],
  }));

test("a failed export leaves the earlier file", async () => {
  write("A.mtx", "earlier");
  expect(errorOf(await exportSystem(CUBE, { matrix, rhs: join(folder, "none/b.mtx") })).message).toMatch(
    /folder/,
  );
  expect(errorOf(await exportSystem(CUBE, {})).message).toMatch(/Name a file/);
  expect(readFileSync(matrix, "utf8")).toBe("earlier");
});
