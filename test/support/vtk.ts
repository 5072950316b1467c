import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { execute, ROOT } from "./command.js";
import { requires } from "./programs.js";

/** Debian's python3-vtk9 is for the system's Python, which need not be the first on PATH. */
const PYTHON = ["/usr/bin/python3", "python3"].find(
  (python) => spawnSync(python, ["-c", "import vtkmodules"]).status === 0,
);

export const needsVtk = () => requires("VTK for Python", PYTHON !== undefined);

/** Reads a .vtu or .pvtu file with VTK, which must not complain, and samples every cell at one place in it. */
export async function readVtk(path, place = [0.5, 0.5, 0.5]) {
  const script = `${ROOT}test/support/read-vtk.py`;
  const { status, stdout, stderr } = await execute(PYTHON, [script, path, ...place.map(String)]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const grid = JSON.parse(stdout);
  expect(grid.complaints).toBe("");
  return grid;
}
