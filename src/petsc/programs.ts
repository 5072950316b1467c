import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { machineFailure, raise, type NefemError } from "../../stages/numerics/index.js";

const INSTALL = "On Debian or Ubuntu: apt install openmpi-bin python3-petsc4py libpetsc-real-dev";

/** The system's Python has the system's packages, but need not be the first on PATH. */
const PYTHONS = ["python3", "/usr/bin/python3"];
const PATIENCE_MILLISECONDS = 120_000;

export const missingLauncher = (launcher: string, reason: string): NefemError =>
  machineFailure(
    `The PETSc backend needs MPI, but ${launcher} could not be started (${reason}).\n${INSTALL}\n` +
      "Or name another launcher with --launcher or NEFEM_LAUNCHER.",
  );

/** Why this Python will not do, if so. The import does not start MPI. */
async function objectionTo(python: string): Promise<string | undefined> {
  try {
    // Without the current folder on Python's path, where any file could pose as a module.
    const script = "import sys; sys.path = [p for p in sys.path if p]; import numpy, petsc4py";
    await promisify(execFile)(python, ["-B", "-c", script], { timeout: PATIENCE_MILLISECONDS });
    return undefined;
  } catch (thrown) {
    const { code, stderr } = thrown as NodeJS.ErrnoException & { stderr?: string };
    return stderr?.trim().split("\n").at(-1) || (code === "ENOENT" ? "not found" : `failed (${code})`);
  }
}

/** The named Python, or else the first that has petsc4py. */
export async function findPython(named?: string): Promise<string> {
  const objections: string[] = [];
  for (const python of named ? [named] : PYTHONS) {
    const objection = await objectionTo(python);
    if (objection === undefined) return python;
    objections.push(`${python}: ${objection}`);
  }
  return raise(
    machineFailure(
      `The PETSc backend needs a Python with petsc4py.\n${objections.join("\n")}\n${INSTALL}\n` +
        "Or name another Python with --python or NEFEM_PYTHON.",
    ),
  );
}
