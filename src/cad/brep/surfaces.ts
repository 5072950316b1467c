import {
  cross,
  distance,
  dot,
  minus,
  norm,
  plus,
  range,
  times,
  type Point,
} from "../../../stages/numerics/index.js";
import { unit } from "../blocks/planes.js";
import { carrierOf, type Carrier } from "./carrier.js";
import { mapped, readCurve } from "./curves.js";
import { readSpline, refuseRecord, type Numbers } from "./records.js";

export interface Surface {
  readonly carrier: Carrier;
  /** Points whose plane it lies in, if they have one. */
  readonly hull?: readonly Point[];
}

/** A point's distance from an axis and its height along it, as x and y. */
function inMeridian(origin: Point, axis: Point, target: Point): Point {
  const offset = minus(target, origin);
  return [norm(cross(offset, axis)), dot(offset, axis), 0];
}

const revolved = (origin: Point, axis: Point, profile: Carrier): Surface => ({
  carrier(target, from) {
    const own = inMeridian(origin, axis, target);
    const { point, place } = profile(own, from);
    const outward = minus(minus(target, origin), times(own[1], axis));
    const radial = times(own[0] > 0 ? point[0] / own[0] : 0, outward);
    return { point: plus(plus(origin, times(point[1], axis)), radial), place };
  },
});

/** A profile that may cross the axis, as a cone's does, and its mirror image. */
const onEitherSide =
  (nearest: (r: number, z: number) => Point): Carrier =>
  (target) => {
    const own = nearest(target[0], target[1]);
    const across = nearest(-target[0], target[1]);
    const mirrored: Point = [-across[0], across[1], 0];
    return { point: distance(own, target) <= distance(mirrored, target) ? own : mirrored };
  };

const line = (radius: number, angle: number): Carrier => {
  const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
  return onEitherSide((r, z) => {
    const along = (r - radius) * sine + z * cosine;
    return [radius + along * sine, along * cosine, 0];
  });
};

const circle = (centre: number, radius: number): Carrier =>
  onEitherSide((r, z) => {
    const share = radius / (Math.sqrt((r - centre) ** 2 + z ** 2) || 1);
    return [centre + share * (r - centre), share * z, 0];
  });

/** Only a spline's foot tells its normal. For the others, the target lies on the offset's side. */
const offsetBy = (offset: number, { carrier }: Surface): Surface => ({
  carrier(target, from) {
    const { point, place } = carrier(target, from);
    const [a, b] = place?.derivatives ?? [];
    const shift = b ? times(offset, unit(cross(a, b))) : times(Math.abs(offset), unit(minus(target, point)));
    return { point: plus(point, shift), place };
  },
});

export function readSurface(numbers: Numbers): Surface {
  const { next, point } = numbers;
  const kind = next();
  const [origin, axis, x, y] = kind <= 5 ? range(4).map(point) : [];
  switch (kind) {
    case 1:
      return {
        hull: [origin, plus(origin, x), plus(origin, y)],
        carrier: (target) => ({ point: minus(target, times(dot(minus(target, origin), axis), axis)) }),
      };
    case 2:
      return revolved(origin, axis, line(next(), 0));
    case 3:
      return revolved(origin, axis, line(next(), next()));
    case 4:
      return revolved(origin, axis, circle(0, next()));
    case 5:
      return revolved(origin, axis, circle(next(), next()));
    case 6: {
      const direction = point();
      const height = (at: Point): Point => times(dot(at, direction), direction);
      const section = carrierOf(mapped(readCurve(numbers), (at) => minus(at, height(at))));
      return {
        carrier(target, from) {
          const foot = section(minus(target, height(target)), from);
          return { ...foot, point: plus(foot.point, height(target)) };
        },
      };
    }
    case 7: {
      const [through, about] = [point(), point()];
      return revolved(
        through,
        about,
        carrierOf(mapped(readCurve(numbers), (at) => inMeridian(through, about, at))),
      );
    }
    case 8:
    case 9: {
      const spline = readSpline(numbers, 2, kind === 8);
      return { carrier: carrierOf(spline), hull: spline.hull };
    }
    case 10:
      range(4).forEach(next);
      return readSurface(numbers);
    case 11:
      return offsetBy(next(), readSurface(numbers));
    default:
      return refuseRecord(`a surface of the unknown kind ${kind}`);
  }
}
