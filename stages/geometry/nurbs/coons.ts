import { grevillePoints, plus, times, type Point } from "../../numerics/index.js";
import { controlAt, LINEAR, tabulate, type ControlPoint } from "./net.js";
import type { Curve, Nurbs, Patch } from "./nurbs.js";
import { commonSpace, inSpaces } from "./respace.js";

function inCommonSpaces(pair: readonly Nurbs[]): Nurbs[] {
  const spaces = pair[0].spaces.map((_, axis) => commonSpace(pair.map((nurbs) => nurbs.spaces[axis])));
  return pair.map((nurbs) => inSpaces(nurbs, spaces));
}

/** Joins two curves or two patches by straight lines, along a new last parameter. */
export function ruled(from: Nurbs, to: Nurbs): Nurbs {
  const ends = inCommonSpaces([from, to]);
  return tabulate([...ends[0].spaces, LINEAR], (index) =>
    controlAt(ends[index[index.length - 1]], index.slice(0, -1)),
  );
}

/** The Coons patch, in homogeneous coordinates, of two curves along u and two along v. */
export function coonsPatch(alongU: readonly Curve[], alongV: readonly Curve[]): Patch {
  const [[south, north], [west, east]] = [inCommonSpaces(alongU), inCommonSpaces(alongV)];
  const spaces = [south.spaces[0], west.spaces[0]];
  const [us, vs] = spaces.map(grevillePoints);
  const [m, n] = [us.length - 1, vs.length - 1];
  const weightAt = (curve: Curve, i: number): number => curve.weights.get(i);
  // Each curve's weights are scaled to meet those of the one before it at their corner.
  const westScale = weightAt(south, 0) / weightAt(west, 0);
  const eastScale = weightAt(south, m) / weightAt(east, 0);
  const northScale = (westScale * weightAt(west, n)) / weightAt(north, 0);
  return tabulate(spaces, ([i, j]): ControlPoint => {
    const [u, v] = [us[i], vs[j]];
    const terms: [Curve, number, number][] = [
      [south, i, 1 - v],
      [north, i, v * northScale],
      [west, j, (1 - u) * westScale],
      [east, j, u * eastScale],
      [south, 0, -(1 - u) * (1 - v)],
      [south, m, -u * (1 - v)],
      [north, 0, -(1 - u) * v * northScale],
      [north, m, -u * v * northScale],
    ];
    let moment: Point = [0, 0, 0];
    let weight = 0;
    for (const [curve, k, share] of terms) {
      const control = controlAt(curve, [k]);
      moment = plus(moment, times(share * control.weight, control.point));
      weight += share * control.weight;
    }
    return { point: times(1 / weight, moment), weight };
  });
}
