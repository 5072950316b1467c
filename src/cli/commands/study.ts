import { InvalidArgumentError, Option, type Command } from "commander";
import type { Study } from "../../pipeline/index.js";
import { jsonOption, setOption, threadsOption, wholeNumber, type SolvingOptions } from "../options.js";
import { printResult, type Streams } from "../output/streams.js";
import { count, table } from "../output/table.js";
import { workOnProblem } from "../solving.js";

interface StudyOptions extends SolvingOptions {
  readonly divisions: readonly number[];
}

const NOTES = `
A rate is the slope of log(error) against log(1/N) from the row above. On a smooth problem it tends to 2
in L2 and to 1 in H1 and energy.

Example:
  nefem study bump.yaml --divisions 4,8,16,32`;

function divisionList(text: string): number[] {
  const list = text
    .trim()
    .split(/[\s,]+/)
    .map(wholeNumber);
  if (new Set(list).size < list.length) throw new InvalidArgumentError("Give each number once.");
  return list.toSorted((a, b) => a - b);
}

function describeStudy({ levels }: Study["summary"]): string[][] {
  const norms = (["l2", "h1", "energy"] as const).filter((norm) => levels[0].errors?.[norm] !== undefined);
  const titles = { l2: "L2 error", h1: "H1 error", energy: "energy error" };
  const rows = levels.map(({ divisions, dofs, errors, rates }) => [
    String(divisions),
    count(dofs),
    ...norms.flatMap((norm) => [errors?.[norm]?.toExponential(3) ?? "", rates?.[norm]?.toFixed(2) ?? ""]),
  ]);
  return [table([["divisions", "unknowns", ...norms.flatMap((norm) => [titles[norm], "rate"])], ...rows], 0)];
}

async function study(path: string, { divisions, ...options }: StudyOptions, streams: Streams): Promise<void> {
  const { summary } = await workOnProblem(path, options, streams, ({ studyProblem }, problem, run) =>
    studyProblem(problem, divisions, run),
  );
  printResult(streams, options.json, summary, describeStudy);
}

export function addStudy(nefem: Command, streams: Streams): void {
  nefem
    .command("study")
    .description("solve on several meshes and print errors with their observed rates")
    .argument("<problem>", "a problem file, YAML or JSON")
    .addOption(
      new Option("--divisions <N,N,...>", "the divisions of each mesh")
        .argParser(divisionList)
        .default([4, 8, 16], "4,8,16"),
    )
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .addHelpText("after", NOTES)
    .action((path: string, options: StudyOptions) => study(path, options, streams));
}
