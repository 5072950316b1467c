import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { invalidInput, raise, range, type Progress } from "../../stages/numerics/index.js";
import { SIGNALS } from "../machine/leftovers.js";
import { launcherFailure, reportedFailure } from "./failure.js";
import { readNote, type RankAnswer } from "./job.js";
import { missingLauncher } from "./programs.js";

export interface Listeners {
  readonly onProgress?: (progress: Progress) => void;
  /** Takes what PETSc and the launcher print, as for -ksp_monitor. */
  readonly onOutput?: (text: string) => void;
}

const POLL_MILLISECONDS = 200;
/** A launcher has this long to end its ranks: by itself after a failure, and again once it is told to. */
const GRACE_MILLISECONDS = 5000;
const MOST_KEPT_CHARACTERS = 2 ** 16;
/** Open MPI binds one or two ranks to a core each, which all their threads would share. For its versions 4 and 5. */
const UNBOUND = { OMPI_MCA_hwloc_base_binding_policy: "none", PRTE_MCA_hwloc_default_binding_policy: "none" };
/** An option with which the user places the ranks. UNBOUND would undo `--map-by slot:PE=4` without a word. */
const PLACING = /:pe=\d|^--?(bind-to|rankfile|rf|cpu-set|cpu-list|cpus-per-(proc|rank))(=|$)/i;

function newFolder(parent: string): string {
  try {
    return mkdtempSync(join(resolve(parent), "nefem-ranks-"));
  } catch (thrown) {
    const reason = (thrown as NodeJS.ErrnoException).code;
    raise(
      invalidInput("--work-dir", parent, `No folder can be made in ${parent} (${reason}). Name another.`),
    );
  }
}

/** Lends `work` a new folder. A signal is held back until the work has stopped and the folder is gone. */
export async function inRunFolder<A>(
  parent: string,
  work: (folder: string, interruption: AbortSignal) => Promise<A>,
): Promise<A> {
  const folder = newFolder(parent);
  const interruption = new AbortController();
  const interrupt = (signal: NodeJS.Signals): void => interruption.abort(signal);
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work(folder, interruption.signal);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    for (const signal of SIGNALS) process.off(signal, interrupt);
    const signal = interruption.signal.reason as NodeJS.Signals | undefined;
    // A program with a listener of its own decides for itself.
    if (signal && process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  }
}

/** Runs the launcher to its end, and gives each rank's answer. Raises with the cause if one is missing. */
export async function runRanks(
  [program, ...args]: readonly string[],
  { ranks, threads }: Readonly<Record<"ranks" | "threads", number>>,
  folder: string,
  interruption: AbortSignal,
  { onProgress, onOutput }: Listeners,
): Promise<RankAnswer[]> {
  const unbinds = threads > 1 && !args.some((arg) => PLACING.test(arg));
  const env = { OMP_NUM_THREADS: "1", ...(unbinds && UNBOUND), ...process.env };
  // In a session of its own, so that Ctrl-C reaches it once, through us: at a second signal mpiexec abandons its ranks.
  const launcher = spawn(program, args, { detached: true, env });
  // The driver ends when this pipe closes, as it does even if this process is killed.
  launcher.stdin.on("error", () => undefined).write("\n");
  let said = "";
  launcher.stdout.setEncoding("utf8").on("data", (text: string) => onOutput?.(text));
  launcher.stderr
    .setEncoding("utf8")
    .on("data", (text: string) => (said = (said + text).slice(-MOST_KEPT_CHARACTERS)));

  const timers: NodeJS.Timeout[] = [];
  const later = (action: () => void): void => void timers.push(setTimeout(action, GRACE_MILLISECONDS));
  function stop(): void {
    if (launcher.killed) return;
    launcher.kill("SIGTERM");
    later(() => launcher.kill("SIGKILL"));
  }
  interruption.addEventListener("abort", stop);
  const watch = setInterval(() => {
    if (onProgress && existsSync(join(folder, "progress"))) onProgress(readNote(folder, "progress"));
    // Not every launcher ends the other ranks when one fails.
    if (reportedFailure(folder)) later(stop);
  }, POLL_MILLISECONDS);

  const ending = await new Promise<string | Error>((settle) => {
    launcher.on("error", settle);
    launcher.on("close", (status, signal) =>
      settle(signal ? `was ended by ${signal}` : `ended with status ${status}`),
    );
    // A process that the launcher left behind may hold its pipes open.
    launcher.on("exit", () => later(() => launcher.stdio.forEach((stream) => stream?.destroy())));
  });
  for (const timer of [watch, ...timers]) clearTimeout(timer);
  interruption.removeEventListener("abort", stop);

  if (ending instanceof Error)
    raise(missingLauncher(program, (ending as NodeJS.ErrnoException).code ?? ending.message));
  if (interruption.aborted) raise(launcherFailure(program, "was interrupted", ""));
  const answers = range(ranks).map((rank) => `answer-${rank}` as const);
  if (!answers.every((name) => existsSync(join(folder, name))))
    raise(reportedFailure(folder) ?? launcherFailure(program, ending, said));
  if (said) onOutput?.(said);
  return answers.map((name) => readNote(folder, name));
}
