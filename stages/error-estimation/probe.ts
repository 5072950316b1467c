import * as E from "fp-ts/lib/Either.js";
import {
  cellFunctions,
  combine,
  gradientOf,
  locator,
  mapRegularPoint,
  type Location,
} from "../hybrid-mesh/index.js";
import { entries, showPoint, type NefemError, type Point, type Result } from "../numerics/index.js";
import type { Solution } from "../solve/index.js";

export interface Sample {
  readonly value: number;
  readonly gradient: Point;
}

export function sampleAt(
  { problem, coefficients }: Solution,
  { cell, point }: Pick<Location, "cell" | "point">,
): Sample {
  const { mesh } = problem.basis;
  const field = entries(coefficients);
  const mapped = mapRegularPoint(mesh, cell, point);
  return {
    value: combine(cellFunctions(mesh, cell, point), field).value,
    gradient: gradientOf(mapped, combine(mapped.functions, field).slopes),
  };
}

export const outsideSolid = (position: Point, place?: string): NefemError => ({
  _tag: "OutsideSolid",
  position,
  ...(place !== undefined && { place }),
  message: `the point ${showPoint(position)} is outside the solid: move it inside, or onto the boundary`,
});

/** Returns the function that gives the solution's value and gradient at a point. Keep it for many points. */
export function probe(solution: Solution): (position: Point) => Result<Sample> {
  const locate = locator(solution.problem.basis.mesh);
  return (position) => {
    const location = locate(position);
    return location ? E.right(sampleAt(solution, location)) : E.left(outsideSolid(position));
  };
}
