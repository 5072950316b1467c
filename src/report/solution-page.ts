import type { HybridMesh } from "../../stages/hybrid-mesh/index.js";
import { sum } from "../../stages/numerics/index.js";
import type { Answer, Summary } from "../pipeline/index.js";
import { count, figure, point } from "../text/figures.js";
import { convergenceChart } from "./convergence-chart.js";
import { historySection } from "./history-section.js";
import { facts, note, section, table, tags, type Html, type Part } from "./html.js";
import { solutionLattices, type Lattices } from "./lattices.js";
import { packScene } from "./pack-scene.js";
import { passesSection } from "./passes-section.js";
import { page } from "./page.js";
import { faceConditions, problemSection } from "./problem-section.js";
import { regionsSection } from "./regions-section.js";
import { inRange, type Scene } from "./scene.js";

/** An answer, whose times are unknown if the stages were run one by one. */
export interface Reported extends Omit<Answer, "summary"> {
  readonly summary: Omit<Summary, "seconds"> & Partial<Pick<Summary, "seconds">>;
}

const energyNorm = (of: string): Html => tags`<span class="formula">‖K<sup>½</sup>∇${of}‖</span>`;

const onTheEstimate = (degree: number): Part => [
  [
    "The estimate needs no known solution. It is of the energy error ",
    energyNorm("(u − uₕ)"),
    ", relative to ",
  ],
  [energyNorm("uₕ"), ": an error in the gradient. On a smooth problem, twice the divisions "],
  degree === 1 ? "halve it." : `divide it by ${2 ** degree}.`,
];

const percent = (share: number): string => `${figure(100 * share, 2)} %`;

const meshSection = ({ solid, faceted }: HybridMesh, { summary, solution }: Reported): Html =>
  section(
    "Solid and mesh",
    facts({
      Volume: figure(summary.volume),
      Area: figure(summary.area),
      Boundary: faceted
        ? "faceted"
        : solid.deviation === 0
          ? "exact"
          : `within ${figure(solid.deviation, 2)} of the file's`,
      Blocks: count(solid.blocks.length),
      Divisions: solid.knots ? "graded" : String(summary.divisions),
      Degree: String(solution.problem.basis.degree),
      Cells: `${count(summary.cells.interior)} trilinear, ${count(summary.cells.enhanced)} enhanced`,
      Unknowns: count(summary.dofs),
    }),
  );

function facesSection({ summary: { faces }, solution, problem }: Reported): Html {
  const conditions = faceConditions(solution.problem, problem);
  const rows = faces.map(({ name, area, mean, flux }, n): Part[] => [
    tags`<button>${name}</button>`,
    conditions[n],
    ...[area, mean, flux].map((value) => figure(value)),
  ]);
  const total = figure(sum(faces.map(({ flux }) => flux)), 4);
  return section(
    "Faces and fluxes",
    table("faces", ["Face", "Condition", "Area", "Mean of u", "Flux"], rows, 2),
    note(
      `A flux is ∫ K∇u·n with n outward, so heat that flows in counts as positive. The fluxes add up to ${total}.`,
    ),
  );
}

function probesSection({ summary, problem }: Reported): Part {
  const rows = summary.probes.map((value, n) => [
    problem?.probes ? point(problem.probes[n]) : String(n + 1),
    figure(value),
  ]);
  return rows.length > 0 && section("Probes", table("probes", ["Point", "u"], rows, 1));
}

const errorSection = ({ summary: { estimate, errors, accuracy, stepping }, solution }: Reported): Part =>
  (estimate ?? errors) &&
  section(
    stepping ? "Error of the mesh at the end" : "Error",
    facts({
      "Estimate, relative": estimate && percent(estimate.relative),
      "Asked for": accuracy && `${percent(accuracy.target)}, ${accuracy.reached ? "reached" : "not reached"}`,
      "Estimate, energy": estimate && figure(estimate.energy, 3),
      "True, energy": errors && figure(errors.energy, 3),
      "True, H¹": errors && figure(errors.h1, 3),
      "True, L²": errors && figure(errors.l2, 3),
    }),
    estimate && note(onTheEstimate(solution.problem.basis.degree)),
  );

const solverSection = ({ summary: { solver, seconds }, solution }: Reported): Html =>
  section(
    "Solver",
    facts({
      "Newton steps": solver.newton !== undefined && String(solver.newton),
      Iterations: String(solver.iterations),
      "Relative residual": figure(solver.residual, 2),
      Time: seconds && `${seconds.solve.toFixed(2)} s, of ${seconds.total.toFixed(2)} s in all`,
    }),
    convergenceChart(solution.solver.history, solver.newton === undefined ? "iteration" : "Newton step"),
  );

/** The slider has no more stops than these, and the page no more values of u. */
const [MOST_FRAMES, MOST_VALUES] = [41, 2_000_000];

function sceneOf({ summary, solution, frames }: Reported): Scene {
  const extremes = [summary, ...(summary.history ?? [])]
    .flatMap(({ solution: { min, max } }) => [min, max])
    .sort((a, b) => a - b);
  const range = [extremes[0], extremes[extremes.length - 1]];
  if (!frames || !summary.stepping) return packScene(solutionLattices(solution), range);
  const { end } = summary.stepping;
  const all = [...frames.filter(({ time }) => time < end), { time: end, solution }];
  const shown = all.filter((_, n) => (all.length - 1 - n) % Math.ceil(all.length / MOST_FRAMES) === 0);
  const latticesOf = (frame: (typeof all)[number]): Lattices =>
    solutionLattices(frame.solution, MOST_VALUES / shown.length);
  const first = latticesOf(shown[0]);
  const quantities = [...first.quantities, ...shown.slice(1).map((frame) => latticesOf(frame).quantities[3])];
  return packScene(
    { ...first, quantities },
    range,
    shown.map(({ time }) => time),
  );
}

export function solutionPage(answer: Reported, title: string): string {
  const { summary, solution, warnings } = answer;
  const { min, max, mean } = summary.solution;
  const { mesh, degree } = solution.problem.basis;
  const cells = mesh.cells.interior + mesh.cells.enhanced;
  const scene = sceneOf(answer);
  return page({
    title,
    subtitle: `A finite element solution of degree ${degree} on ${cells === 1 ? "one hexahedron" : `${count(cells)} hexahedra`}`,
    headline: {
      "Least u": inRange(min, scene.ranges[3]),
      "Mean u": inRange(mean, scene.ranges[3]),
      "Greatest u": inRange(max, scene.ranges[3]),
      "At the end": summary.stepping && `t = ${figure(summary.stepping.end)}`,
      "Estimated error": summary.estimate && percent(summary.estimate.relative),
      Unknowns: count(summary.dofs),
    },
    warnings,
    scene,
    sections: [
      historySection(answer),
      regionsSection(answer),
      tags`<div class="pair">${problemSection(solution.problem, answer.problem)}${meshSection(mesh, answer)}</div>`,
      facesSection(answer),
      passesSection(summary),
      tags`<div class="pair"><div class="stack">${errorSection(answer)}${probesSection(answer)}</div>${solverSection(answer)}</div>`,
    ],
  });
}
