// The table of docs/scaling.md, on Linux: node bench/scaling.mjs [DIVISIONS [RANKS,RANKS,…]]
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { orThrow, solveWithPetsc } from "../dist/index.js";

const [divisions = "125", counts = "1,2,4"] = process.argv.slice(2);
const problem = {
  geometry: { shape: "bump", curvature: 2 },
  mesh: { divisions: Number(divisions) },
  exact: "sin(pi*x)*sin(pi*y)*z*exp(z)",
  boundary: [
    { on: "top", robin: { coefficient: 1, value: "exact" } },
    { on: "all", dirichlet: 0 },
  ],
};

function readProcess(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

const statusOf = (pid, key) => Number(readProcess(pid, "status").match(`${key}:\\s*(\\d+)`)?.[1] ?? 0);

/** Notes the peak resident size, in MiB, of each rank's Node process and of its parent, the driver. */
function notePeaks(workDir, peaks) {
  for (const pid of readdirSync("/proc").filter(Number)) {
    if (!readProcess(pid, "cmdline").includes(`rank.js\0${workDir}`)) continue;
    const sizes = [pid, statusOf(pid, "PPid")].map((id) => statusOf(id, "VmHWM") / 1024);
    if (sizes.every(Boolean)) peaks.set(pid, sizes);
  }
}

for (const ranks of counts.split(",").map(Number)) {
  const workDir = mkdtempSync(join(tmpdir(), "nefem-scaling-"));
  const peaks = new Map();
  const watch = setInterval(notePeaks, 100, workDir, peaks);
  const result = await solveWithPetsc(problem, { ranks, workDir });
  clearInterval(watch);
  rmSync(workDir, { recursive: true });
  const { dofs, errors, solver, seconds } = orThrow(result).summary;
  const [[node, driver]] = [...peaks.values()].sort((a, b) => b[0] + b[1] - a[0] - a[1]);
  const mebibytes = { node, driver, rank: node + driver };
  console.log(JSON.stringify({ ranks, dofs, l2: errors.l2, ...solver, seconds, mebibytes }));
}
