import { spawn, type ChildProcess } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { invalidInput, machineFailure, raise, type NefemError } from "../../../stages/numerics/index.js";

export interface Run {
  /** What Gmsh gave as the reason, if it failed. */
  readonly failure?: string;
  /** The files that were asked for; empty where Gmsh wrote none. */
  readonly outputs: readonly Uint8Array[];
}

/** A temporary folder in which Gmsh runs scripts. */
export interface Session {
  write(name: string, content: string): Promise<void>;
  run(script: string, outputs: readonly string[]): Promise<Run>;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const DEFAULT_SECONDS = 300;
const LONGEST_LOG = 2 ** 16;
/** Where there are process groups, Gmsh gets its own, so that a wrapper script's children end with it. */
const GROUPS = process.platform !== "win32";

const notStarted = (program: string, { code }: NodeJS.ErrnoException): NefemError =>
  invalidInput(
    "",
    program,
    `STEP and IGES files need the program Gmsh, 4.8 or newer, and "${program}" ${code === "ENOENT" ? "was not found" : `cannot be run (${code})`}. ` +
      'Install it with "apt install gmsh", "brew install gmsh" or "pip install gmsh", or from https://gmsh.info. ' +
      "If it is not on the PATH, set NEFEM_GMSH to where it is.",
  );

function timeLimit(): number {
  const setting = process.env.NEFEM_GMSH_SECONDS || DEFAULT_SECONDS;
  if (!(Number(setting) > 0))
    raise(invalidInput("NEFEM_GMSH_SECONDS", setting, `"${setting}" is not a positive number of seconds.`));
  return Number(setting);
}

function kill(child: ChildProcess | undefined): void {
  if (child?.pid === undefined) return;
  try {
    process.kill(GROUPS ? -child.pid : child.pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** A write that was under way can refill the folder, and Node's own retries do not look into it again. */
function remove(folder: string): void {
  for (let tries = 0; tries < 10 && existsSync(folder); tries++)
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // A folder that stays is no reason to lose the result.
    }
}

/** Gmsh's first error, which the later ones follow from, or else how it ended. */
function failureOf(log: string, status: number | null, signal: string | null): string | undefined {
  const error = /^Error\s*: (?:'run\.geo', line \d+\s*: )?(.*)/m.exec(log)?.[1].trim();
  if (error !== undefined || status === 0) return error;
  const last = log.trim().split("\n").at(-1);
  return `${signal ? `it crashed (${signal})` : `it ended with status ${status}`}${last ? `, saying: ${last}` : ""}`;
}

function startGmsh(
  folder: string,
  seconds: number,
): { child: ChildProcess; ended: Promise<string | NefemError | undefined> } {
  const setting = process.env.NEFEM_GMSH || "gmsh";
  // GMSH_HOME keeps the user's own options for Gmsh from changing the mesh.
  const child = spawn(
    /[\\/]/.test(setting) ? resolve(setting) : setting,
    ["run.geo", "-parse_and_exit", "-v", "1"],
    {
      cwd: folder,
      env: { ...process.env, GMSH_HOME: folder },
      stdio: ["ignore", "ignore", "pipe"],
      detached: GROUPS,
    },
  );
  let log = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (log = (log + text).slice(0, LONGEST_LOG)));
  let timer: NodeJS.Timeout;
  const ended = new Promise<string | NefemError | undefined>((settle) => {
    const remedy =
      'Raise "size" or "tolerance", simplify the part, or allow more time with NEFEM_GMSH_SECONDS.';
    const late = machineFailure(
      `Gmsh did not finish within the time limit of ${seconds} s, and was stopped. ${remedy}`,
    );
    timer = setTimeout(() => settle(late), Math.min(1000 * seconds, 2 ** 31 - 1));
    child.on("error", (thrown) => settle(notStarted(setting, thrown)));
    child.on("close", (status, signal) => settle(failureOf(log, status, signal)));
  });
  return { child, ended: ended.finally(() => clearTimeout(timer)) };
}

/** Runs `body`, and then removes the folder and ends Gmsh, also when the process is interrupted. */
export async function withGmsh<A>(body: (session: Session) => Promise<A>): Promise<A> {
  const seconds = timeLimit();
  let folder: string | undefined;
  let running: ChildProcess | undefined;
  let interrupted = false;
  const cleanUp = (): void => {
    kill(running);
    if (folder) remove(folder);
    process.off("exit", cleanUp);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    interrupted = true;
    cleanUp();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on("exit", cleanUp);
  for (const signal of SIGNALS) process.prependListener(signal, interrupt);
  try {
    const here = (folder = mkdtempSync(join(tmpdir(), "nefem-")));
    const write: Session["write"] = (name, content) => writeFile(join(here, name), content);
    return await body({
      write,
      async run(script, names) {
        const paths = names.map((name) => join(here, name));
        await Promise.all([write("run.geo", script), ...paths.map((path) => rm(path, { force: true }))]);
        const { child, ended } = startGmsh(here, seconds);
        running = child;
        const failure = await ended;
        if (typeof failure === "object") raise(failure);
        running = undefined;
        return {
          failure,
          outputs: await Promise.all(paths.map((path) => readFile(path).catch(() => new Uint8Array()))),
        };
      },
    });
  } catch (thrown) {
    if (interrupted) raise(machineFailure("Meshing was interrupted."));
    if (thrown instanceof Error && "syscall" in thrown)
      raise(
        machineFailure(
          `Gmsh's temporary files could not be written: ${thrown.message}. Set TMPDIR to a folder with room.`,
        ),
      );
    throw thrown;
  } finally {
    // A signal that came during the last computation is delivered only once the event loop has polled.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    cleanUp();
  }
}
