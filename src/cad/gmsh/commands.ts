// How to start Gmsh. `pip install gmsh` gives a script for whichever Python is called "python", which is often
// none or another, and on Windows a batch file beside it, which Node does not start by itself.
import { closeSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  /** Whether the arguments are a finished line for cmd.exe, which reads Gmsh's path from NEFEM_GMSH. */
  readonly verbatim?: boolean;
}

const GMSH_ARGS = ["run.geo", "-parse_and_exit", "-v", "1"];
const BATCH = /\.(bat|cmd)$/i;
const HEAD_BYTES = 256;

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The files that a name or a path stands for, in the order in which a shell would try them. */
export function locate(name: string, windows: boolean): string[] {
  const folders = /[\\/]/.test(name) ? [""] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const endings = windows ? [".exe", ".bat", ".cmd", ""] : [""];
  return folders.flatMap((folder) => endings.map((ending) => resolve(folder, name + ending))).filter(isFile);
}

/** The first line of a script. */
export function shebangOf(path: string): string | undefined {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const file = openSync(path, "r");
    readSync(file, head);
    closeSync(file);
  } catch {
    // Starting it will tell why it cannot be read.
  }
  return /^#!\s*([^\r\n\0]*)/.exec(head.toString())?.[1];
}

/** The Python of the script's own environment first: it lies beside the script, or on Windows one folder up. */
function pythonsFor(script: string, windows: boolean): string[] {
  const folder = dirname(realpathSync(script));
  const names = windows
    ? [join(folder, "python"), join(folder, "..", "python"), "python", "py"]
    : [join(folder, "python"), join(folder, "python3"), "python3", "/usr/bin/python3"];
  return [...new Set(names.flatMap((name) => locate(name, windows).slice(0, 1)))];
}

/** The ways to have the Gmsh in a file run `run.geo`, the likeliest first. */
export function commandsFor(path: string, windows: boolean): Command[] {
  const script = windows ? path.replace(BATCH, "") : path;
  const own: Command =
    script === path
      ? { program: path, args: GMSH_ARGS }
      : {
          program: process.env.ComSpec ?? "cmd.exe",
          args: ["/d", "/s", "/c", `""%NEFEM_GMSH%" ${GMSH_ARGS.join(" ")}"`],
          verbatim: true,
        };
  if (!shebangOf(script)?.includes("python")) return [own];
  return [own, ...pythonsFor(script, windows).map((program) => ({ program, args: [script, ...GMSH_ARGS] }))];
}
