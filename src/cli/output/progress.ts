import type { Progress } from "../../../stages/numerics/index.js";
import type { Streams } from "./streams.js";

const ACTIVITY: Readonly<Record<Progress["phase"], string>> = {
  mesh: "meshing",
  assemble: "assembling",
  solve: "solving",
  errors: "measuring",
};
/** Work that ends sooner than this shows no bar. */
const PATIENCE_MS = 300;

const isTerminal = (stream: Streams["err"]): boolean => stream.isTTY === true && process.env.TERM !== "dumb";

/**
 * Shows the work's progress, on a terminal only. The work blocks this thread, so the bar is drawn from
 * its reports and not by a timer, and Ctrl-C is left to end the process at once.
 */
export async function withProgressBar<A>(
  { err }: Streams,
  work: (onProgress?: (progress: Progress) => void) => A | Promise<A>,
): Promise<A> {
  if (!isTerminal(err)) return work();
  const { SingleBar } = (await import("cli-progress")).default;
  const bar = new SingleBar({
    stream: err,
    format: "{activity} [{bar}] {percentage}%",
    barsize: 30,
    fps: 20,
    linewrap: true,
    synchronousUpdate: true,
    gracefulExit: false,
    clearOnComplete: true,
  });
  const showAt = Date.now() + PATIENCE_MS;
  try {
    return await work(({ phase, fraction }) => {
      const payload = { activity: ACTIVITY[phase].padEnd(10) };
      if (bar.isActive) bar.update(fraction, payload);
      else if (Date.now() >= showAt) bar.start(1, fraction, payload);
    });
  } finally {
    bar.stop();
  }
}

/** The same for work whose length is not known: one line says which step it is at, and since when it runs. */
export async function withSteps<A>(
  { err }: Streams,
  work: (onStep?: (step: string) => void) => Promise<A>,
): Promise<A> {
  if (!isTerminal(err)) return work();
  const start = Date.now();
  let line = "";
  const show = (text: string): void => {
    if (line !== "" || text !== "") err.write(`\r${text.padEnd(line.length)}\r`);
    line = text;
  };
  try {
    return await work((step) => show(`${step} (${Math.round((Date.now() - start) / 1000)} s)`));
  } finally {
    show("");
  }
}
