import * as E from "fp-ts/lib/Either.js";
import { orThrow, type Result } from "../../stages/numerics/index.js";
import type { Problem } from "../problem/index.js";
import { startThreads, type MachineOptions } from "../threads/index.js";
import type { SolvingOptions } from "./options.js";
import { withProgressBar } from "./output/progress.js";
import { printable, type Streams } from "./output/streams.js";

type Pipeline = typeof import("../pipeline/index.js");

/** Loads a problem file, does some work on it under a progress bar, and prints the work's warnings. */
export async function workOnProblem<A extends { readonly warnings: readonly string[] }>(
  path: string,
  { threads, set, divisions }: SolvingOptions & { readonly divisions?: number },
  streams: Streams,
  work: (pipeline: Pipeline, problem: Problem, options: MachineOptions) => Result<A>,
): Promise<A> {
  // First, so that the workers start while the rest is loaded and the problem is parsed.
  startThreads(threads);
  const [{ openProblem }, pipeline] = await Promise.all([
    import("../problem/index.js"),
    import("../pipeline/index.js"),
  ]);
  const { problem, locate } = orThrow(await openProblem(path, { parameters: set, divisions }));
  const result = await withProgressBar(streams, (onProgress) =>
    work(pipeline, problem, { threads, onProgress }),
  );
  const value = orThrow(E.mapLeft(locate)(result));
  for (const warning of value.warnings) streams.err.write(printable(`warning: ${warning}\n`));
  return value;
}
