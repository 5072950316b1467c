import { range } from "../../stages/numerics/index.js";
import { tags, type Html } from "./html.js";
import { inRange } from "./scene.js";

type Range = readonly [number, number];

const MOST_STEPS = 6;
/** Of the bar's length. A label nearer to an end than this would run into that end's. */
const CLEARANCE = 0.07;

/** The two ends of a range, and the round numbers between them. */
export function ticksOf([least, greatest]: Range): number[] {
  const length = greatest - least;
  const unit = 10 ** Math.floor(Math.log10(length / MOST_STEPS));
  const step = unit * ([1, 2, 5].find((factor) => length / (factor * unit) <= MOST_STEPS) ?? 10);
  const inner = range(MOST_STEPS + 1)
    .map((n) => (Math.ceil(least / step) + n) * step)
    .filter((tick) => Math.min(tick - least, greatest - tick) > CLEARANCE * length);
  return [least, ...inner, greatest];
}

export function colourBar(values: Range): Html {
  const percent = (tick: number): string => ((100 * (tick - values[0])) / (values[1] - values[0])).toFixed(2);
  const labels = ticksOf(values).map(
    (tick) => tags`<span style="bottom: ${percent(tick)}%">${inRange(tick, values)}</span>`,
  );
  return tags`<div id="colour-bar"><i>u</i>${labels}</div>`;
}
