import { boxAround } from "../../stages/geometry/index.js";
import { minus, showNumber, type Point } from "../../stages/numerics/index.js";

/** The sides of the box around some points. */
export function extentOf(points: readonly Point[]): Point {
  const { min, max } = boxAround(points);
  return minus(max, min);
}

export const showExtent = (extent: Point): string => extent.map(showNumber).join(" × ");
