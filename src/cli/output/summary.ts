import type { Point } from "../../../stages/numerics/index.js";
import type { Summary } from "../../pipeline/index.js";
import { describeExtent } from "./extent.js";
import { describeHistory } from "./history.js";
import { count, facts, figure, point, table } from "./table.js";

const overview = ({
  divisions,
  degree,
  cells,
  dofs,
  volume,
  area,
  solver,
  seconds,
  ...extent
}: Summary): string[] =>
  facts({
    solid: `volume ${figure(volume)}, area ${figure(area)}`,
    bounds: describeExtent(extent),
    mesh: `${divisions} divisions, ${degree > 1 ? `degree ${degree}, ` : ""}${count(cells.interior + cells.enhanced)} cells (${count(cells.enhanced)} enhanced), ${count(dofs)} unknowns`,
    solver: `${solver.newton === undefined ? "" : `${solver.newton} Newton steps, `}${solver.iterations} iterations, relative residual ${figure(solver.residual, 2)}`,
    time: `${seconds.total.toFixed(2)} s`,
  });

const faces = (summary: Summary): string[] =>
  table([
    ["face", "area", "mean of u", "flux"],
    ...summary.faces.map(({ name, area, mean, flux }) => [name, figure(area), figure(mean), figure(flux)]),
    ...(summary.walls ?? []).map(({ name, flux }) => [`${name} (inner walls)`, "", "", figure(flux)]),
  ]);

const regions = ({ regions: own }: Summary): string[] =>
  own
    ? table([
        ["region", "volume", "least u", "mean", "greatest"],
        ...own.map(({ name, volume, min, mean, max }) => [
          name,
          ...[volume, min, mean, max].map((value) => figure(value)),
        ]),
      ])
    : [];

const interfaces = ({ interfaces: own = [] }: Summary): string[] =>
  own.length > 0
    ? table(
        [
          ["from", "into", "area", "mean of u before", "after", "flux"],
          ...own.map(({ between, area, means, flux }) => [
            ...between,
            ...[area, ...means, flux].map((value) => figure(value)),
          ]),
        ],
        2,
      )
    : [];

const results = ({ divisions, degree, solution, errors, estimate, stepping }: Summary): string[] =>
  facts({
    u: `from ${figure(solution.min)} to ${figure(solution.max)}, mean ${figure(solution.mean)}`,
    errors:
      errors && `L2 ${figure(errors.l2, 4)}, H1 ${figure(errors.h1, 4)}, energy ${figure(errors.energy, 4)}`,
    estimate:
      estimate &&
      `energy error ${figure(estimate.energy, 3)}` +
        (stepping ? "" : `, or ${figure(100 * estimate.relative, 2)} %`) +
        (divisions === 1 && degree === 1 ? " (unreliable with one division)" : ""),
  });

/** A solve's summary for a person, as paragraphs of lines. */
export const describeSummary = (summary: Summary, probes: readonly Point[]): string[][] => [
  overview(summary),
  ...describeHistory(summary),
  faces(summary),
  regions(summary),
  interfaces(summary),
  probes.length === 0
    ? []
    : table([["probe", "u"], ...probes.map((at, i) => [point(at), figure(summary.probes[i])])]),
  results(summary),
];
