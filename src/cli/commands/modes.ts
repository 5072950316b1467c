import type { Command } from "commander";
import type { ModesAnswer } from "../../pipeline/modes-problem.js";
import {
  degreeOption,
  divisionsOption,
  jsonOption,
  setOption,
  threadsOption,
  wholeNumber,
  type SolvingOptions,
} from "../options.js";
import { printResult, type Streams } from "../output/streams.js";
import { count, facts, figure, table } from "../output/table.js";
import { workOnProblem } from "../solving.js";

interface ModesOptions extends SolvingOptions {
  readonly divisions?: number;
  readonly count: number;
}

const NOTES = `
They are those of -div(K grad u) + c u = lambda m u, under the problem's conditions made homogeneous.
In heat conduction, 1 / lambda is the time in which a mode decays by a factor of e. The default degree is 2.
Example:
  nefem modes ball.yaml --count 9 --degree 4`;

const describe = ({
  divisions,
  degree,
  dofs,
  modes,
  solver,
  seconds,
}: ModesAnswer["summary"]): string[][] => [
  facts({
    mesh: `${divisions} divisions, degree ${degree}, ${count(dofs)} unknowns`,
    solver: `${solver.iterations} iterations`,
    time: `${seconds.total.toFixed(2)} s`,
  }),
  table(
    [
      ["mode", "eigenvalue", "frequency"],
      ...modes.map(({ eigenvalue, frequency }, n) => [String(n + 1), figure(eigenvalue), figure(frequency)]),
    ],
    0,
  ),
];

export function addModes(nefem: Command, streams: Streams): void {
  nefem
    .command("modes")
    .description("print a problem's lowest eigenvalues")
    .argument("<problem>", "a problem file, YAML or JSON")
    .option("--count <N>", "the number of eigenvalues", wholeNumber, 6)
    .addOption(divisionsOption())
    .addOption(degreeOption())
    .addOption(setOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .addHelpText("after", NOTES)
    .action(async (path: string, options: ModesOptions) => {
      const { summary } = await workOnProblem(path, options, streams, ({ problemModes }, problem, run) =>
        problemModes(problem, { ...run, count: options.count }),
      );
      printResult(streams, options.json, summary, describe);
    });
}
