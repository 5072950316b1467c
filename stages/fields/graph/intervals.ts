// Interval arithmetic. An enclosure holds every value of an operation that is a number, so arguments outside
// its domain do not count. Ends are rounded as values are, not outwards.
import { scalarOf, type Operation } from "./operations.js";

export type Interval = readonly [low: number, high: number];

type Enclosing = (a: Interval, b: Interval, c: Interval) => Interval;

export const ALL_NUMBERS: Interval = [-Infinity, Infinity];

export const magnitude = (a: Interval): number => Math.max(-a[0], a[1]);
/** The least absolute value. */
export const mignitude = (a: Interval): number => Math.max(a[0], -a[1], 0);

const between = (a: number, b: number): Interval => (a <= b ? [a, b] : [b, a]);
const hull = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const absolute = (a: Interval): Interval => [mignitude(a), magnitude(a)];
const verdict = (always: boolean, never: boolean): Interval => [Number(always), Number(!never)];

/** For a function that rises, or falls, throughout its domain. */
function monotone(operation: Operation, from: number = -Infinity, to: number = Infinity): Enclosing {
  const scalar = scalarOf(operation);
  return (a) => between(scalar(Math.max(a[0], from), 0, 0), scalar(Math.min(a[1], to), 0, 0));
}

/** An infinite end stands for large numbers, whose product with zero is zero. */
const times = (a: number, b: number): number => a * b || 0;

const product = (a: Interval, b: Interval): Interval =>
  hull(between(times(a[0], b[0]), times(a[0], b[1])), between(times(a[1], b[0]), times(a[1], b[1])));

function reciprocal(a: Interval): Interval {
  if (a[0] < 0 && a[1] > 0) return ALL_NUMBERS;
  return [a[1] === 0 ? -Infinity : 1 / a[1], a[0] === 0 ? Infinity : 1 / a[0]];
}

function power(base: Interval, exponent: Interval): Interval {
  const [least, most] = exponent;
  const over = (a: Interval): Interval =>
    hull(between(a[0] ** least, a[1] ** least), between(a[0] ** most, a[1] ** most));
  // A negative base has powers only where the exponent is whole.
  if (base[0] >= 0 || Math.floor(most) < least) return over([Math.max(base[0], 0), base[1]]);
  if (least === most && least % 2 === 0) return over(absolute(base));
  if (least === most && least > 0) return over(base);
  const [, high] = over(absolute(base));
  return [-high, high];
}

/** Whether the interval holds the phase, plus some multiple of the period. */
const meets = (a: Interval, phase: number, period: number): boolean =>
  Math.ceil((a[0] - phase) / period) <= (a[1] - phase) / period;

const wave =
  (scalar: (angle: number) => number, crest: number): Enclosing =>
  (a) => {
    const ends = between(scalar(a[0]), scalar(a[1]));
    return [
      meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends[0],
      meets(a, crest, 2 * Math.PI) ? 1 : ends[1],
    ];
  };

/** Away from its cut along the negative x axis, the angle is extreme at a box's corners. */
const angle: Enclosing = (y, x) =>
  x[0] <= 0 && mignitude(y) === 0
    ? [-Math.PI, Math.PI]
    : hull(
        between(Math.atan2(y[0], x[0]), Math.atan2(y[0], x[1])),
        between(Math.atan2(y[1], x[0]), Math.atan2(y[1], x[1])),
      );

const ENCLOSING: Readonly<Record<Operation, Enclosing>> = {
  add: (a, b) => [a[0] + b[0], a[1] + b[1]],
  multiply: product,
  reciprocal,
  less: (a, b) => verdict(a[1] < b[0], a[0] >= b[1]),
  atMost: (a, b) => verdict(a[1] <= b[0], a[0] > b[1]),
  equal: (a, b) => verdict(a[0] === b[1] && a[1] === b[0], a[0] > b[1] || b[0] > a[1]),
  select: (condition, yes, no) =>
    mignitude(condition) > 0 ? yes : magnitude(condition) === 0 ? no : hull(yes, no),
  min: (a, b) => [Math.min(a[0], b[0]), Math.min(a[1], b[1])],
  max: (a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])],
  pow: power,
  sqrt: monotone("sqrt", 0),
  abs: absolute,
  sign: monotone("sign"),
  floor: monotone("floor"),
  exp: monotone("exp"),
  expm1: monotone("expm1"),
  log: monotone("log", 0),
  log1p: monotone("log1p", -1),
  cbrt: monotone("cbrt"),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tan: (a) => (meets(a, Math.PI / 2, Math.PI) ? ALL_NUMBERS : [Math.tan(a[0]), Math.tan(a[1])]),
  asin: monotone("asin", -1, 1),
  acos: monotone("acos", -1, 1),
  atan: monotone("atan"),
  atan2: angle,
  sinh: monotone("sinh"),
  cosh: (a) => [Math.cosh(mignitude(a)), Math.cosh(magnitude(a))],
  tanh: monotone("tanh"),
  asinh: monotone("asinh"),
  acosh: monotone("acosh", 1),
  atanh: monotone("atanh", -1, 1),
  erf: monotone("erf"),
  erfc: monotone("erfc"),
};

/** Bounds on an operation's values, from bounds on its operands. */
export function enclose(operation: Operation, a: Interval, b: Interval, c: Interval): Interval {
  const result = ENCLOSING[operation](a, b, c);
  return result[0] <= result[1] ? result : ALL_NUMBERS;
}
