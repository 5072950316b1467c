import fc from "fast-check";
import { expect, test } from "vitest";
import { enclose } from "../stages/fields/graph/intervals.js";
import { OPERATIONS, scalarOf } from "../stages/fields/graph/operations.js";
import { boundedField } from "../stages/fields/index.js";
import { field } from "../test/support/fields.js";
import { expression, scatteredPoint } from "./generators/expressions.js";

const runs = { numRuns: 10 * fc.readConfigureGlobal().numRuns };

/** The library's functions are monotone only to their last digit. */
const slack = (value) => (Number.isFinite(value) ? 1e-14 * (1 + Math.abs(value)) : 0);

function expectWithin(value, [low, high]) {
  expect(value).toBeGreaterThanOrEqual(low - slack(low));
  expect(value).toBeLessThanOrEqual(high + slack(high));
}

const number = fc.oneof(
  fc.integer({ min: -4, max: 4 }),
  fc.integer({ min: -800, max: 800 }).map((n) => n / 100),
);
/** An interval's low end, a number in it, and its high end. */
const nested = fc.oneof(
  number.map((value) => [value, value, value]),
  fc.tuple(number, number, number).map((values) => values.sort((a, b) => a - b)),
  number.map((value) => [-Infinity, value, Infinity]),
);

test.each(Object.keys(OPERATIONS))("the enclosure of %s holds each of its values", (operation) =>
  fc.assert(
    fc.property(fc.tuple(nested, nested, nested), (operands) => {
      const value = scalarOf(operation)(...operands.map(([, inside]) => inside));
      const range = enclose(operation, ...operands.map(([low, , high]) => [low, high]));
      if (Number.isFinite(value)) expectWithin(value, range);
      expect(range[0]).toBeLessThanOrEqual(range[1]);
    }),
    runs,
  ),
);

const reach = fc.constantFrom(0, 1e-3, 0.1, 2);

test("the enclosure of an expression holds its values in the box", () =>
  fc.assert(
    fc.property(
      expression,
      scatteredPoint,
      fc.tuple(reach, reach, reach),
      reach,
      (text, point, below, above) => {
        const { at, over } = boundedField(field(text));
        const box = point.map((x, c) => ({ range: [x - below[c], x + above], pace: 0.1 }));
        expectWithin(at(point).value, over(box).range);
      },
    ),
    runs,
  ));

test("over a single point the enclosure is the value, and nothing is abrupt", () =>
  fc.assert(
    fc.property(expression, scatteredPoint, (text, point) => {
      const { at, over } = boundedField(field(text));
      const { range, suspects } = over(point.map((x) => ({ range: [x, x], pace: 0 })));
      const { value } = at(point);
      for (const end of range) expectWithin(end, [value, value]);
      expect(suspects).toEqual([]);
    }),
    runs,
  ));

const isAbrupt = (text, range, pace) => boundedField(field(text)).over([{ range, pace }]).suspects.length > 0;

test.each([
  ...["1/x", "sqrt(x)", "cbrt(x)", "log(x)", "x^-2", "x^0.3", "x^x", "log1p(x - 1)", "acosh(1 + x)"],
  ...["asin(1 - x/9)", "acos(1 - x/9)", "atanh(1 - x/9)", "atan2(x, x^2)", "(x/8)^400"],
  ...["sin", "cos", "atan", "tanh", "asinh", "erf", "erfc", "exp", "expm1", "sinh", "cosh"].map(
    (name) => `${name}(10*x)`,
  ),
])("%s is abrupt for coarse samples, and smooth for fine ones", (text) => {
  expect([1, 1e-6].map((pace) => isAbrupt(text, [0.01, 8], pace))).toEqual([true, false]);
});

test.each(["abs(x)", "sign(x)", "floor(x/9)", "x < 0", "x <= 0", "min(x, 0)", "max(0, x)", "x > 0 ? x : 1"])(
  "%s is abrupt in the boxes that hold its switch, however fine the samples",
  (text) => {
    const around = (centre) => isAbrupt(text, [centre - 1, centre + 1], 1e-6);
    expect([-2, 0, 2].map(around)).toEqual([false, true, false]);
  },
);

test("a polynomial of low degree is never abrupt", () => {
  expect(isAbrupt("x^8 - 100*x*(1 - x)^3", [-5, 5], 10)).toBe(false);
});
