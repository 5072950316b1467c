import { invalidInput, machineFailure, type NefemError } from "../../../stages/numerics/index.js";
import { shebangOf } from "./commands.js";
import type { Ending } from "./process.js";

const NEEDED = "STEP and IGES files need the program Gmsh, 4.8 or newer";
const INSTALL =
  'Install it with "apt install gmsh", "brew install gmsh" or "pip install gmsh", or from https://gmsh.info. ' +
  "If it is not on the PATH, set NEFEM_GMSH to where it is.";

/** A Python that gets as far as loading Gmsh's library is the right one, so its complaint comes first. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [
    /cannot open shared object|error while loading shared|Library not loaded|Could not find module/,
    "It needs a library that this machine lacks: install that. pip's Gmsh needs those of OpenGL and X11 even " +
      'with no window, as from "apt install libglu1-mesa libxcursor1 libxft2 libxinerama1".',
  ],
  [
    /failed to map segment|MemoryError|bad_alloc/,
    "It has too little memory: raise the limit, as of ulimit -v.",
  ],
  [
    /No module named|python\S*: (No such file|.*not found)/,
    'It is a Python script, and no Python with its module was found. Activate the environment in which "pip install gmsh" ran.',
  ],
];

export const gmshNotFound = (name: string): NefemError =>
  invalidInput("", name, `${NEEDED}, and "${name}" was not found. ${INSTALL}`);

/** Why none of the ways to start the Gmsh in a file got as far as our script. */
export function gmshNotStarted(path: string, endings: readonly Ending[]): NefemError {
  const failing = (failure: string, remedy: string): NefemError =>
    machineFailure(`Gmsh (${path}) could not start: ${failure}. ${remedy}`);
  for (const [pattern, remedy] of REMEDIES)
    for (const { failure } of endings) if (failure && pattern.test(failure)) return failing(failure, remedy);
  const [{ code, failure = "it gave no answer" }] = endings;
  if (code === undefined) return failing(failure, `Check that "gmsh -version" works. ${INSTALL}`);
  // The file is there, so what is missing is the program that should run it.
  const cause =
    code === "ENOENT" ? `its interpreter, ${shebangOf(path) ?? "the system's loader"}, is missing` : code;
  return invalidInput("", path, `${NEEDED}, and "${path}" cannot be run (${cause}). ${INSTALL}`);
}
