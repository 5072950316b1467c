import type { Command } from "commander";
import * as E from "fp-ts/lib/Either.js";
import type { Answer } from "../../pipeline/index.js";
import {
  estimateOption,
  jsonOption,
  relativeError,
  setOption,
  threadsOption,
  wholeNumber,
  type SolvingOptions,
} from "../options.js";
import { printResult, type Streams } from "../output/streams.js";
import { describeSummary } from "../output/summary.js";
import { workOnProblem } from "../solving.js";

interface SolveOptions extends SolvingOptions {
  readonly divisions?: number;
  readonly estimate?: boolean;
  readonly accuracy?: number;
  readonly out?: string;
  readonly report?: string;
}

const NOTES = `
A face's flux is the integral of K grad u . n, with n outward: heat that flows in counts as positive.

Examples:
  nefem solve pipe.yaml
  nefem solve pipe.yaml --accuracy 0.01
  nefem solve pipe.yaml --divisions 32 --set film=25 --json`;

async function solve(path: string, options: SolveOptions, streams: Streams): Promise<void> {
  const { summary, probes } = await workOnProblem(path, options, streams, ({ solveProblem }, problem, run) =>
    E.map((answer: Answer) => ({ ...answer, probes: problem.probes ?? [] }))(
      solveProblem(problem, { ...run, estimate: options.estimate, accuracy: options.accuracy }),
    ),
  );
  printResult(streams, options.json, summary, () => describeSummary(summary, probes));
}

export function addSolve(nefem: Command, streams: Streams): void {
  nefem
    .command("solve")
    .description("solve a problem and print a summary")
    .argument("<problem>", "a problem file, YAML or JSON")
    .option("--divisions <N>", "cut each coarse cell N x N x N, whatever mesh.divisions says", wholeNumber)
    .addOption(estimateOption())
    .option(
      "--accuracy <E>",
      "choose the divisions so that the estimated relative error is at most E",
      relativeError,
    )
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .addHelpText("after", NOTES)
    .action((path: string, options: SolveOptions) => solve(path, options, streams));
}
