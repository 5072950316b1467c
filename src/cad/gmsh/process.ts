import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import type { Command } from "./commands.js";

export const WINDOWS = process.platform === "win32";

const LONGEST_LOG = 2 ** 16;

/** The system's code if the program could not be started; else what it gave as the reason, if it failed. */
export interface Ending {
  readonly code?: string;
  readonly failure?: string;
}

export interface Running {
  readonly ended: Promise<Ending>;
  /** Ends it with its children, as a wrapper script has some. */
  readonly kill: () => void;
}

/** Gmsh's first error, which the later ones follow from, or else how it ended. */
function failureOf(log: string, status: number | null, signal: string | null): string | undefined {
  const error = /^Error\s*: (?:'run\.geo', line \d+\s*: )?(.*)/m.exec(log)?.[1].trim();
  if (error !== undefined || status === 0) return error;
  const last = log.trim().split("\n").at(-1);
  return `${signal ? `it crashed (${signal})` : `it ended with status ${status}`}${last ? `, saying: ${last}` : ""}`;
}

function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (WINDOWS) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" });
    else process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

const notStarted = ({ code, message }: NodeJS.ErrnoException): Ending => ({ code: code ?? message });

/** Starts a command for the Gmsh at `path` in a folder. Where there are process groups, it gets its own. */
export function start({ program, args, verbatim }: Command, path: string, folder: string): Running {
  let child: ChildProcess;
  try {
    child = spawn(program, args, {
      cwd: folder,
      // GMSH_HOME keeps the user's own options for Gmsh from changing the mesh.
      env: { ...process.env, GMSH_HOME: folder, ...(verbatim && { NEFEM_GMSH: path }) },
      stdio: ["ignore", "ignore", "pipe"],
      detached: !WINDOWS,
      windowsVerbatimArguments: verbatim,
    });
  } catch (thrown) {
    // Node throws some of these errors, and emits the others.
    return { ended: Promise.resolve(notStarted(thrown as Error)), kill: () => undefined };
  }
  let log = "";
  let isOver = false;
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(0, LONGEST_LOG)));
  const ended = new Promise<Ending>((settle) => {
    child.on("error", (thrown) => settle(notStarted(thrown)));
    child.on("close", (status, signal) => {
      isOver = true;
      settle({ failure: failureOf(log, status, signal) });
    });
  });
  return { ended, kill: () => (isOver ? undefined : killTree(child)) };
}
