import fc from "fast-check";
import {
  ball,
  box,
  bump,
  cylinder,
  ellipsoid,
  makeSolid,
  pipe,
  shell,
  torus,
  type Nurbs,
  type Solid,
} from "../../stages/geometry/index.js";
import { orThrow, type Point, type Result } from "../../stages/numerics/index.js";
import { hundredths, volume, type SpaceOptions } from "./splines.js";

/** A built-in shape, with its volume from the textbook. */
export interface KnownShape {
  readonly solid: Solid;
  readonly volume: number;
}

/** Failures print the call that makes a solid, not its control points. */
const shown = <Value extends object>(value: Value, text: string): Value =>
  Object.defineProperty(value, fc.toStringMethod, { value: () => text });

const known = <Options>(
  make: (options: Options) => Result<Solid>,
  options: Options,
  volume: number,
): KnownShape => {
  const call = `${make.name}(${JSON.stringify(options)})`;
  return shown({ solid: shown(orThrow(make(options)), call), volume }, call);
};

const length = hundredths(0.5, 3);
export const lengths: fc.Arbitrary<Point> = fc.tuple(length, length, length);
export const position: fc.Arbitrary<Point> = fc.tuple(
  hundredths(-5, 5),
  hundredths(-5, 5),
  hundredths(-5, 5),
);
export const direction: fc.Arbitrary<Point> = position.map(([x, y, z]) =>
  x || y || z ? [x, y, z] : [0, 0, 1],
);

const { PI } = Math;

/** Any built-in shape. `thinnest` is the least wall or tube, as a share of its radius. */
export const knownShape = (thinnest = 0.3): fc.Arbitrary<KnownShape> =>
  fc.tuple(fc.nat(7), lengths, hundredths(0, 1)).map(([kind, [a, b, c], thinness]) => {
    const share = 0.95 * thinnest ** thinness;
    const inner = a * (1 - share);
    return [
      () => known(box, { size: [a, b, c] }, a * b * c),
      () => known(bump, { curvature: 2 * (a - b) }, 1 + (a - b) / 18),
      () => known(cylinder, { radius: a, height: b }, PI * a * a * b),
      () => known(pipe, { inner, outer: a, height: b }, PI * (a * a - inner * inner) * b),
      () => known(ball, { radius: a }, (4 / 3) * PI * a ** 3),
      () => known(ellipsoid, { radii: [a, b, c * share] }, (4 / 3) * PI * a * b * c * share),
      () => known(shell, { inner, outer: a }, (4 / 3) * PI * (a ** 3 - inner ** 3)),
      () => known(torus, { major: a, minor: share * a }, 2 * PI * PI * a * (share * a) ** 2),
    ][kind]();
  });

/** A gently warped cube that does not fold, with uneven and repeated knots, and weights. */
export const warpedCube = (options: SpaceOptions = {}): fc.Arbitrary<Nurbs> =>
  volume({ maxDegree: 3, maxSpans: 2, ...options, wobble: 0.1, spread: 1.1 });

/** One block with up to six curved sides. It shrinks to the unit cube. */
export const warpedSolid = (options?: SpaceOptions): fc.Arbitrary<Solid> =>
  warpedCube(options).map((map) =>
    shown(
      orThrow(makeSolid([{ volume: map }])),
      `the solid of ${JSON.stringify([map.spaces, Array.from(map.points.data), Array.from(map.weights.data)])}`,
    ),
  );

/** A warped block or a built-in shape. */
export const curvedSolid: fc.Arbitrary<Solid> = fc.oneof(
  warpedSolid(),
  knownShape().map(({ solid }) => solid),
);
