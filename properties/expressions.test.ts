import fc from "fast-check";
import { evaluate } from "mathjs/number";
import { expect, test } from "vitest";
import { derivative } from "../stages/fields/index.js";
import { field, runBoth, valueAt } from "../test/support/fields.js";
import { expression, scatteredPoint, smoothExpression } from "./generators/expressions.js";

const runs = { numRuns: 10 * fc.readConfigureGlobal().numRuns };
function expectNear(got, wanted, tolerance) {
  expect(Math.abs(got - wanted)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(wanted)));
}

const axis = fc.constantFrom(0, 1, 2);

test("an expression has the value that mathjs gives it", () =>
  fc.assert(
    fc.property(expression, scatteredPoint, (text, [x, y, z]) =>
      expectNear(valueAt(field(text), [x, y, z]), evaluate(text, { x, y, z }), 1e-11),
    ),
    runs,
  ));

test("a program's binary agrees with its plain statement", () =>
  fc.assert(
    fc.property(
      fc.array(expression, { minLength: 1, maxLength: 3 }),
      fc.array(scatteredPoint, { minLength: 1, maxLength: 5 }),
      (texts, points) => {
        const fields = texts.map((text) => field(text));
        const { plain, compiled } = runBoth([...fields, derivative(fields[0], 0)], points);
        plain.forEach((row, r) => row.forEach((value, i) => expectNear(compiled[r][i], value, 1e-11)));
      },
    ),
    runs,
  ));

test("first and second derivatives agree with differences", () =>
  fc.assert(
    fc.property(smoothExpression, scatteredPoint, axis, axis, (text, point, first, second) => {
      const step = 1e-5;
      const difference = (f, along) => {
        const at = (steps) => valueAt(f, point.with(along, point[along] + steps * step));
        return (8 * (at(1) - at(-1)) - at(2) + at(-2)) / (12 * step);
      };
      const slope = derivative(field(text), first);
      expectNear(valueAt(slope, point), difference(field(text), first), 1e-6);
      expectNear(valueAt(derivative(slope, second), point), difference(slope, second), 1e-6);
    }),
    runs,
  ));

/** The size of the error in units of the last place. */
const ulps = (got, wanted) =>
  got === wanted
    ? 0
    : Math.abs(got - wanted) /
      Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(Math.abs(wanted))) - 52));

const between = (low, high) =>
  fc.integer({ min: 0, max: 2 ** 40 }).map((n) => low + ((high - low) * n) / 2 ** 40);
const magnitudes = (low, high) => between(low, high).map((exponent) => 10 ** exponent);
const angles = fc.oneof(
  between(-7, 7),
  between(-1e6, 1e6),
  magnitudes(-300, 0),
  fc.integer({ min: -600000, max: 600000 }).map((k) => (k * Math.PI) / 2),
);

test.each([
  ["sin(x)", angles, 2],
  ["cos(x)", angles, 2],
  ["tan(x)", angles, 4],
  ["exp(x)", fc.oneof(between(-2, 2), between(-746, 709)), 2],
  ["tanh(x)", fc.oneof(between(-25, 25), between(-1, 1), magnitudes(-300, 0)), 4],
  ["log(x)", fc.oneof(between(0.5, 2), magnitudes(-307, 308)), 2],
  ["x^y", fc.oneof(between(0.5, 2), magnitudes(-19, 19)), 5],
])("the inlined %s is within a few units in the last place", (text, xs, bound) => {
  const points = fc.sample(fc.tuple(xs, between(-16, 16)), {
    numRuns: 200 * fc.readConfigureGlobal().numRuns,
    unbiased: true,
  });
  const { plain, compiled } = runBoth([field(text)], points);
  const errors = plain[0].map((wanted, i) => ulps(compiled[0][i], wanted));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(bound);
});
