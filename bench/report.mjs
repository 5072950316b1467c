import { MAIN } from "./cases.mjs";
import { median } from "./measure.mjs";

const PHASES = ["mesh", "assemble", "solve", "errors"];
const PER_UNKNOWN = [
  ["paper-215", "paper-100"],
  ["wave-2", "wave-2-small"],
  ["wave-4", "wave-4-small"],
  ...["ball", "cylinder", "variable", "matrix", "convection", "cad"].map((name) => [name, MAIN]),
];
const fixed = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "");

function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => row.map((cell, column) => cell[column ? "padStart" : "padEnd"](widths[column])).join("  "))
    .join("\n");
}

/** The medians of a case's runs. A peer has the case that it solves as its `rival`, and its output is not read. */
export function summarise(runs, rival) {
  const summaries = rival ? [] : runs.map(({ stdout }) => JSON.parse(stdout));
  const wall = median(runs.map((run) => run.wall));
  return {
    rival,
    wall,
    mebibytes: median(runs.map((run) => run.mebibytes)),
    dofs: summaries[0]?.dofs,
    iterations: summaries[0]?.solver.iterations,
    steps: summaries[0]?.steps,
    perUnknown: wall / summaries[0]?.dofs,
    phases: PHASES.map((phase) => median(summaries.map(({ seconds }) => seconds[phase]))),
  };
}

function ratios(results) {
  const main = results[MAIN];
  const peers = Object.entries(results).filter(([, { rival }]) => rival);
  return [
    ...peers.flatMap(([name, peer]) => [
      [`time, ours over ${name}'s`, results[peer.rival]?.wall / peer.wall],
      [`peak memory, ours over ${name}'s largest process`, results[peer.rival]?.mebibytes / peer.mebibytes],
    ]),
    ["speed-up of two threads", results["paper-one-thread"]?.wall / main?.wall],
    ...[1, 3].map((degree) => {
      const [transient, steady] = [results[`transient-${degree}`], results[`steady-${degree}`]];
      const working = (result) => result?.phases[1] + result?.phases[2];
      return [
        `a time step over a steady assembly and solve, degree ${degree}`,
        working(transient) / transient?.steps / working(steady),
      ];
    }),
    ...PER_UNKNOWN.map(([name, other]) => [
      `time per unknown, ${name} over ${other}`,
      results[name]?.perUnknown / results[other]?.perUnknown,
    ]),
  ].filter(([, ratio]) => Number.isFinite(ratio));
}

export function describeResults(results) {
  const rows = Object.entries(results).map(([name, result]) => [
    name,
    fixed(result.dofs, 0),
    fixed(result.iterations, 0),
    ...result.phases.map((seconds) => fixed(seconds, 2)),
    fixed(result.wall, 2),
    fixed(result.perUnknown * 1e6, 2),
    fixed(result.mebibytes, 0),
  ]);
  const heading = ["case", "unknowns", "iterations", ...PHASES, "wall s", "µs/unknown", "peak MiB"];
  const compared = ratios(results).map(([name, ratio]) => [name, fixed(ratio, 2)]);
  return [table([heading, ...rows]), ...(compared.length > 0 ? [table(compared)] : [])].join("\n\n");
}
