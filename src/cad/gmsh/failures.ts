import { invalidInput, machineFailure, type NefemError } from "../../../stages/numerics/index.js";
import { shebangOf } from "./commands.js";
import type { Ending } from "./process.js";

const NEEDED = "STEP and IGES files need the program Gmsh, 4.8 or newer";
const INSTALL =
  'Install it with "apt install gmsh", "brew install gmsh" or "pip install gmsh", or from https://gmsh.info. ' +
  "If it is not on the PATH, set NEFEM_GMSH to where it is.";

/** What `env`, cmd.exe, Windows' stand-in for Python and a Python without the module say. */
const NO_PYTHON = /No module named '?gmsh|python\S*:? (No such file|.*not (found|recognized))|status 9009/i;
const NO_LIBRARY =
  /cannot open shared object|error while loading shared|Library not loaded|Could not find module/;
/** SIGKILL is how Linux ends a process when memory runs out. */
const NO_MEMORY = /failed to map segment|MemoryError|bad_alloc|OutOfMemory|\(SIGKILL\)/;

const MORE_MEMORY = "It seems to have too little memory: raise the limit, as of ulimit -v or a container.";

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [NO_MEMORY, MORE_MEMORY],
  [
    NO_LIBRARY,
    "It needs a library that this machine lacks: install that. pip's Gmsh needs those of OpenGL and X11 even " +
      'with no window, as from "apt install libglu1-mesa libxcursor1 libxft2 libxinerama1".',
  ],
  [
    NO_PYTHON,
    'It is a Python script, and no Python with its module was found. Activate the environment in which "pip install gmsh" ran.',
  ],
];

export const gmshNotFound = (name: string): NefemError =>
  invalidInput("", name, `${NEEDED}, and "${name}" was not found. ${INSTALL}`);

/** Why none of the ways to start the Gmsh in a file got as far as our script. */
export function gmshNotStarted(path: string, endings: readonly Ending[]): NefemError {
  // A Python that gets as far as Gmsh's own code is the right one, so its complaint comes first.
  const { code, failure = "it gave no answer" } =
    endings.find(({ failure }) => failure && !NO_PYTHON.test(failure)) ??
    endings.findLast(({ failure }) => failure) ??
    endings[0];
  if (code === undefined) {
    const remedy = REMEDIES.find(([pattern]) => pattern.test(failure))?.[1];
    return machineFailure(
      `Gmsh (${path}) could not start: ${failure}. ${remedy ?? `Check that "gmsh -version" works. ${INSTALL}`}`,
    );
  }
  // The file is there, so what is missing is the program that should run it.
  const cause =
    code === "ENOENT"
      ? `its interpreter, ${shebangOf(path) ?? "the system's loader"}, is missing`
      : code === "EACCES"
        ? "there is no permission to execute it"
        : code;
  return invalidInput("", path, `${NEEDED}, and "${path}" cannot be run (${cause}). ${INSTALL}`);
}

/** A run that failed for lack of memory says nothing about the part. */
export const gmshOutOfMemory = ({ failure }: Ending): NefemError | undefined =>
  failure && NO_MEMORY.test(failure) ? machineFailure(`Gmsh failed: ${failure}. ${MORE_MEMORY}`) : undefined;
