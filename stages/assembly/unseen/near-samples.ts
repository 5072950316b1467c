import { distance, dot, minus, range, sum, times, type Point } from "../../numerics/index.js";
import { cellsOf, positionOf, shifted, type Chart, type Site } from "./charts.js";

/** So many on either side, along each axis, that some fall within the corner of a region that the mesh resolves. */
const SAMPLES_EACH_SIDE = 3;
const MOST_NEIGHBOURS = 32;
const SWEEPS = 4;

/** The samples round a site in its own chart, the nearest first. `points` are a cell's, on [0, 1]. */
export function samplesAround({ chart, index }: Site, points: readonly number[]): Site[] {
  const lines = cellsOf(chart).map((cells, axis) => {
    const near = range(2 * SAMPLES_EACH_SIDE + 1)
      .map((n) => Math.floor(index[axis]) + n - SAMPLES_EACH_SIDE)
      .filter((cell) => cell >= 0 && cell < cells);
    const all = [...new Set(near.flatMap((cell) => points.map((point) => cell + point)))];
    const below = all.filter((at) => at < index[axis]).length;
    return all.slice(Math.max(0, below - SAMPLES_EACH_SIDE), below + SAMPLES_EACH_SIDE);
  });
  return lines
    .reduce<number[][]>((heads, line) => heads.flatMap((head) => line.map((at) => [...head, at])), [[]])
    .map((sample) => ({ chart, index: sample, away: sum(sample.map((at, a) => (at - index[a]) ** 2)) }))
    .sort((a, b) => a.away - b.away);
}

/** How the position changes over a cell along an axis. */
function tangent(site: Site, axis: number): Point {
  const [from, to] = [-0.25, 0.25].map((cells) => shifted(site, axis, cells));
  return times(1 / (to.index[axis] - from.index[axis]), minus(positionOf(to), positionOf(from)));
}

/** About the nearest site of a chart: the best of a few, moved along each axis in turn. A cell more or less is no matter. */
function nearestSite(chart: Chart, target: Point): Site {
  const away = (site: Site): number => distance(positionOf(site), target);
  let site: Site = { chart, index: cellsOf(chart).map((cells) => cells / 2) };
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    cellsOf(chart).forEach((cells, axis) => {
      if (cells <= 2) return;
      const along = tangent(site, axis);
      const step = dot(along, minus(target, positionOf(site))) / dot(along, along) || 0;
      // The ends are tried too, as a ring has no slope towards its seam from the far side.
      const tries = [step, -cells, cells].map((move) => shifted(site, axis, move));
      const distances = tries.map(away);
      site = tries[distances.indexOf(Math.min(...distances))] ?? site;
    });
  return site;
}

/** The samples of the other charts that come within a cell of a site. */
export function* samplesNearby(
  site: Site,
  charts: readonly Chart[],
  points: readonly number[],
): Generator<Site> {
  const position = positionOf(site);
  const reach = Math.max(...site.index.map((_, axis) => Math.hypot(...tangent(site, axis))));
  const gap = ({ box }: Chart): number =>
    Math.hypot(...box.map(([low, high], c) => Math.max(low - position[c], position[c] - high, 0)));
  const near = charts.filter((chart) => gap(chart) <= reach).sort((a, b) => gap(a) - gap(b));
  for (const chart of near.slice(0, MOST_NEIGHBOURS)) {
    // A chart that is closed on itself is its own neighbour, beyond its seam.
    const entries =
      chart === site.chart
        ? cellsOf(chart).map((cells, axis) =>
            shifted(site, axis, 2 * site.index[axis] < cells ? cells : -cells),
          )
        : [nearestSite(chart, position)];
    for (const entry of entries)
      if (distance(positionOf(entry), position) <= 2 * reach) yield* samplesAround(entry, points);
  }
}
