import { MAIN } from "./cases.mjs";
import { median } from "./measure.mjs";

const PHASES = ["mesh", "assemble", "solve", "errors"];
const fixed = (value, digits) => (Number.isFinite(value) ? value.toFixed(digits) : "");

function table(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows
    .map((row) => row.map((cell, column) => cell[column ? "padStart" : "padEnd"](widths[column])).join("  "))
    .join("\n");
}

/** The medians of a case's runs. A peer's output is not read. */
export function summarise(runs, isPeer) {
  const summaries = isPeer ? [] : runs.map(({ stdout }) => JSON.parse(stdout));
  const wall = median(runs.map((run) => run.wall));
  return {
    isPeer,
    wall,
    mebibytes: median(runs.map((run) => run.mebibytes)),
    dofs: summaries[0]?.dofs,
    iterations: summaries[0]?.solver.iterations,
    perUnknown: wall / summaries[0]?.dofs,
    phases: PHASES.map((phase) => median(summaries.map(({ seconds }) => seconds[phase]))),
  };
}

function ratios(results) {
  const main = results[MAIN];
  const peers = Object.entries(results).filter(([, { isPeer }]) => isPeer);
  return [
    ...peers.flatMap(([name, peer]) => [
      [`time, ours over ${name}'s`, main?.wall / peer.wall],
      [`peak memory, ours over ${name}'s largest process`, main?.mebibytes / peer.mebibytes],
    ]),
    ["speed-up of two threads", results["paper-one-thread"]?.wall / main?.wall],
    [
      "time per unknown, n = 215 over n = 100",
      results["paper-215"]?.perUnknown / results["paper-100"]?.perUnknown,
    ],
    ...["ball", "cylinder", "variable", "matrix", "convection", "cad"].map((name) => [
      `time per unknown, ${name} over ${MAIN}`,
      results[name]?.perUnknown / main?.perUnknown,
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
