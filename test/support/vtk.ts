import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { execute, ROOT } from "./command.js";
import { requires } from "./programs.js";

/** Debian's packages are for the system's Python, which need not be the first on PATH. */
const pythonWith = (module) =>
  ["/usr/bin/python3", "python3"].find(
    (python) => spawnSync(python, ["-c", `import ${module}`]).status === 0,
  );
const [VTK, MESHIO] = ["vtkmodules", "meshio"].map(pythonWith);

export const needsVtk = () => requires("VTK for Python", VTK !== undefined);
export const needsMeshio = () => requires("meshio", MESHIO !== undefined);

async function jsonFrom(python, script, ...operands) {
  const { status, stdout, stderr } = await execute(python, [`${ROOT}test/support/${script}`, ...operands]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

/** Reads a .vtu or .pvtu file with VTK, which must not complain, and samples every cell at one place in it. */
export async function readVtk(path, place = [0.5, 0.5, 0.5]) {
  const grid = await jsonFrom(VTK, "read-vtk.py", path, ...place.map(String));
  expect(grid.complaints).toBe("");
  return grid;
}

export const readMeshio = (path) => jsonFrom(MESHIO, "read-meshio.py", path);
