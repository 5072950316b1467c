import { expect, test } from "vitest";
import {
  add,
  constantField,
  constantOf,
  coordinate,
  derivative,
  multiply,
  negate,
  normal,
  sameField,
  subtract,
} from "../../stages/fields/index.js";
import { listSteps } from "../../stages/fields/graph/steps.js";
import { lower } from "../../stages/fields/program/lowering.js";
import { field, valueAt } from "../support/fields.js";

const gradient = (f) => [0, 1, 2].map((axis) => derivative(f, axis));
const laplacian = (f) => gradient(f).map(derivative).reduce(add);

test("constants, zeros and ones are folded", () => {
  const [x, zero, one] = [coordinate(0), constantField(0), constantField(1)];
  for (const same of [
    add(x, zero),
    add(zero, x),
    subtract(x, zero),
    multiply(x, one),
    multiply(one, x),
    negate(negate(x)),
  ])
    expect(same).toBe(x);
  const constants = [
    multiply(x, zero),
    subtract(x, coordinate(0)),
    add(one, one),
    negate(one),
    field("x < y ? 2 : 2"),
  ];
  expect(constants.map(constantOf)).toEqual([0, 0, 2, -1, 2]);
});

test.each([
  ["x*y + sin(z)", "sin(z) + y*x", true],
  ["2*x*(1-x)*y", "y*(1-x)*2*x", true],
  ["x*x*x", "x^3", true],
  ["2*x + 2*y", "2*(x + y)", true],
  ["e^x", "exp(x)", true],
  ["x^y", "y^x", false],
  ["x", "nx", false],
  ["x + 1", "x + 2", false],
])("%s is the same as %s: %s", (a, b, same) => expect(sameField(field(a), field(b))).toBe(same));

test("plain functions are the same only if they are one function", () => {
  const [f, g] = [() => 1, () => 2];
  expect([sameField(field(f), field(f)), sameField(field(f), field(g))]).toEqual([true, false]);
  expect(valueAt(subtract(field(g), field(f)), [0])).toBe(1);
  expect(() => derivative(field(f), 0)).toThrow(/plain function/);
});

test.each([
  ..."sqrt cbrt abs exp expm1 log log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh erf erfc"
    .split(" ")
    .map((name) => `${name}(x*x + x)`),
  ...[
    "acosh(2 + x)",
    "abs(x - 1)",
    "(x - 1)^3",
    "(x - 1)^(y + 1)",
    "2^x",
    "x^x",
    "atan2(x, x^2 - 1)",
    "floor(x + 1)*x",
    "sign(x)*x",
  ],
  ...[
    "min(x^2, 3*x)",
    "min(3*x, x^2)",
    "max(x^2, 3*x)",
    "max(3*x, x^2)",
    "(x < 1)*x + (x <= 1)*x + (not x)*x",
  ],
  ...["x > 1 ? sqrt(x - 1) : x^2", "x < 1 ? x^2 : log(x - 1)"],
])("the derivative of %s agrees with a difference", (text) => {
  const f = field(text);
  const difference = (valueAt(f, [0.3 + 1e-6, 2]) - valueAt(f, [0.3 - 1e-6, 2])) / 2e-6;
  expect(valueAt(derivative(f, 0), [0.3, 2])).toBeCloseTo(difference, 8);
});

test.each([
  "max(x, 0)^2",
  "sqrt(x^2 + y^2 + z^2)^3",
  "x > 0 ? sqrt(x) : 0",
  "max(1, sqrt(x))",
  "min(-1, sqrt(x))",
])("%s has no slope at the origin", (text) => expect(valueAt(derivative(field(text), 0), [0]) + 0).toBe(0));

test("the normal and other coordinates are constants to a derivative", () => {
  expect(constantOf(derivative(multiply(normal(0), coordinate(1)), 0))).toBe(0);
  expect(sameField(derivative(multiply(normal(2), coordinate(1)), 1), field("nz"))).toBe(true);
});

test("a sum of thousands of terms is differentiated", () => {
  const sum = field(Array.from({ length: 3000 }, (_, k) => `sin(${k}*x)`).join("+"));
  expect(valueAt(derivative(sum, 0), [0])).toBe((3000 * 2999) / 2);
});

const arithmetic = (fields) =>
  lower(listSteps(fields), true).instructions.flatMap((lanes) =>
    lanes.kind === "bits" || lanes.kind === "row" ? [] : [lanes.operation],
  );

test("derivatives share their work as formulas written by hand do", () => {
  const top = "(1 + b*x*(1-x)*y*(1-y))";
  const u = field(`x*(1-x)*y*(1-y)*z*(1/${top} - z/${top}^2)`, { b: 2 });
  const first = arithmetic([u, ...gradient(u)]);
  expect(first.length).toBeLessThanOrEqual(30);
  expect(first.filter((operation) => operation === "divide")).toHaveLength(1);
  expect(arithmetic([negate(laplacian(u))]).length).toBeLessThanOrEqual(46);
});

test("sine and cosine share their reduction, and small powers are products", () => {
  expect(
    arithmetic([field("sin(x)"), field("cos(x)")]).length - arithmetic([field("sin(x)")]).length,
  ).toBeLessThanOrEqual(5);
  expect(arithmetic([field("x^4 - x^2")])).toEqual(["multiply", "multiply", "subtract"]);
  expect(arithmetic([field("x < y ? x : z")])).toEqual(["less", "bitSelect"]);
});
