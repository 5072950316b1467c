import { describe, expect, test } from "vitest";
import {
  callsFunction,
  constantOf,
  evaluateConstant,
  isFreeName,
  toCondition,
  toField,
  usesNormal,
} from "../../stages/fields/index.js";
import { didYouMean, nearest, orThrow } from "../../stages/numerics/index.js";
import { field, valueAt } from "../support/fields.js";
import { errorOf } from "../support/results.js";

const POINT = [0.5, -2, 3, 0.1, 0.2, 0.3];

test.each([
  ["x + 10*y + 100*z", 280.5],
  ["nx + 10*ny + 100*nz", 32.1],
  ["1 - x - y", 2.5],
  ["12 / y / z", -2],
  ["-y^2", -4],
  ["2^z^2", 512],
  ["+y", -2],
  ["2x y", -2],
  ["(1/2) x", 0.25],
  ["e^x", Math.sqrt(Math.E)],
  ["k*x + π + PI - tau", 22.5],
  ["sin(30 deg)", 0.5],
  ["y**2 + z² + y³", 5],
  ["2×y − z·x⋅2 – 1", -8],
  ["1.5d2 + 2D-1 + .25d+01 + 10.d0", 162.7],
  ["x # half\n + 1", 1.5],
  ["y mod z + 7 % z", 2],
  ["x < 1 ? y : z", -2],
  ["x<1?.5:1", 0.5],
  ["x?.25:1", 0.25],
  ["2 ? y : z", -2],
  ["0 ? y : z", 3],
  ["(x < 0.5) + 2*(x <= 0.5) + 4*(x > 0.5) + 8*(x >= 0.5) + 16*(x == 0.5) + 32*(x != 0.5)", 26],
  ["(y < x) + 2*(y ≤ x) + 4*(y > x) + 8*(y ≥ x) + 16*(y == x) + 32*(y != x)", 35],
  ["(y < x < z) + 2*(y < z < x) + 4*(x < y < z)", 1],
  ["(x and y) + 2*(x && 0) + 4*(0 or y) + 8*(x || 0) + 16*(not x) + 32*(x xor y) + 64*(0 xor y)", 77],
  ["true + 2*false", 1],
  ["log(8, 2) + log(z^2, z) + ln(e) + log(e)", 7],
  ["log10(200*x) + log2(x)", 1],
  ["pow(y, 3) + square(z) + cube(z)", 28],
  ["hypot(y, z, 6)", 7],
  ["arcsin(x) + 10*arccos(x) + 100*arctan(2*x)", Math.PI * (1 / 6 + 10 / 3 + 25)],
  ["atan2(x, -x)", 0.75 * Math.PI],
  ["sec(x)*cos(x) + csc(x)*sin(x) + cot(x)*tan(x)", 3],
  ["sech(x)*cosh(x) + csch(x)*sinh(x) + coth(x)*tanh(x)", 3],
  ["min(x, y, z) + 10*max(x, z, y)", 28],
  ["clamp(y, -1, 2) + 10*clamp(z, -1, 2) + 100*clamp(x, -1, 2)", 69],
  ["ceil(x) + 10*floor(-x) + 100*round(-5*x) + 1000*fix(-3.8*x)", -1309],
  ["mod(y, z)", 1],
  ["heaviside(y) + 10*heaviside(x) + 100*heaviside(x - 0.5)", 60],
  ["if(y > 0, x, z)", 3],
  ["erf(x)", 0.5204998778130465],
  ["erf(y)", -0.9953222650189527],
  ["erfc(x)", 0.4795001221869535],
  ["erfc(y)", 1.9953222650189528],
  ["1e5*erfc(z)", 2.209049699858544],
  ["erfc(3*x)", 0.033894853524689274],
  ["sqrt(z)^3 + sqrt(z)^2 + z^0.5 + z^0", 4 * Math.sqrt(3) + 4],
  ["(y^2)^0.5 + (z^0.25)^4 + (y^2)^3", 69],
  ["z^0.25 * z^0.25 / (2*y^2)", Math.sqrt(3) / 8],
  ["2*x + 2*y + 3*(z + z)", 15],
])("%j has its value", (text, value) =>
  expect(valueAt(field(text, { k: 45 }), POINT)).toBeCloseTo(value, 12),
);

test.each(
  "sqrt cbrt abs sign floor exp expm1 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh".split(" "),
)("%s is that of Math", (name) => expect(valueAt(field(`${name}(x)`), POINT)).toBe(Math[name](0.5)));

test.each(
  [
    ["2*w0", /"w0" is unknown\. Define it under parameters.*film, x, y, z/],
    ["flim*2", /"flim" is unknown\. Did you mean "film"\?/],
    ["sine(x)", /no function "sine"\. Did you mean "sin"\?.*sqrt, cbrt/],
    ["sin", /sin is a function.*sin\(x\)/],
    ["x(1-x)", /x is not a function.*x\*\(/],
    ["nx", /normal nx.*boundary/],
    ["sin(x, y)", /sin takes 1 argument, not 2.*decimals take a point/],
    ["atan2(x)", /takes 2 arguments, not 1/],
    ["log(1, 2, 3)", /takes 1 or 2 arguments/],
    ["max()", /takes 1 or more arguments, not 0/],
    ["1,5*x", /decimal comma/],
    ["(1,5 + x)", /decimal comma/],
    ["max(1,5) +", /unexpected end of expression at character 11\. Write arithmetic/],
    ["x, y", /unexpected operator ,/],
    [" ", /empty/],
    ["x = 1", /single =/],
    ["x + y = 1", /single =/],
    ["1/2x", /ambiguous/],
    ["y/2x", /ambiguous/],
    ["x!", /operator ! is not supported/],
    ["x & y", /operator & is not supported.*and, or/],
    ["1/0", /not finite/],
    ["sqrt(-1)*x", /not finite/],
    ["x/0", /not finite/],
    [NaN, /"NaN".*not finite/],
    [null, /neither a number nor an expression/],
    ["x+".repeat(25000) + "x", /^Cannot use "(x\+){40}…": it has 50001 characters, and the limit is 50000/],
    [`${"(".repeat(201)}x${")".repeat(201)}`, /nested more than 200 deep/],
    [`${"(".repeat(20000)}x${")".repeat(20000)}`, /nested more than 200 deep/],
  ].map(([value, words]) => [String(value).slice(0, 20), value, words]),
)("%j is refused", (_, value, words) =>
  expect(errorOf(toField(value, { place: "equation.source", parameters: { film: 1 } }))).toEqual({
    _tag: "InvalidInput",
    place: "equation.source",
    value,
    message: expect.stringMatching(words),
  }),
);

test.each([
  ["x.constructor", /not arithmetic/],
  ["x.toFixed(2)", /not arithmetic/],
  ['"text"', /not arithmetic/],
  ["[1, 2]", /not arithmetic/],
  ["f(x) = x", /not arithmetic/],
  ["1; 2", /not arithmetic/],
  ["null", /not arithmetic/],
  ["constructor", /unknown/],
  ["__proto__", /unknown/],
  ["evaluate(1)", /no function/],
  ["toString(1)", /no function/],
])("%j reaches nothing", (text, words) =>
  expect(errorOf(toField(text, { place: "f" })).message).toMatch(words),
);

test("an expression at the limits is read", () => {
  expect(valueAt(field(`${"(".repeat(200)}x${")".repeat(200)}`), POINT)).toBe(0.5);
  expect(valueAt(field(`${"x+y+".repeat(12499)}1000`), POINT)).toBe(1000 - 1.5 * 12499);
});

test("constants are exact", () => {
  const constant = (value, parameters?) => orThrow(evaluateConstant(value, { place: "radius", parameters }));
  expect([
    constant(2),
    constant("49/49"),
    constant("log10(1000)"),
    constant("log2(8)"),
    constant("-0"),
  ]).toEqual([2, 1, 3, 3, 0]);
  expect(constant("2d-3 + e", { d: 5, e: 1 })).toBe(8);
  expect(constant("a1d2", { a1d2: 7 })).toBe(7);
  expect(errorOf(evaluateConstant("2*x", { place: "radius" })).message).toMatch(
    /constant, so it cannot use x/,
  );
});

test("a field knows what it reads", () => {
  const plain = (x, y, z, nx, ny, nz) => x + 2 * y + 3 * z + 4 * nx + 5 * ny + 6 * nz;
  const inside = orThrow(toField(plain, { place: "f" }));
  const fields = [field("x*y*z"), field("1 + nx"), field("nz"), field(plain), inside, field(3)];
  expect(fields.map(usesNormal)).toEqual([false, true, true, true, false, false]);
  expect(fields.map(callsFunction)).toEqual([false, false, false, true, true, false]);
  expect(fields.map(constantOf)).toEqual([...Array(5).fill(undefined), 3]);
  expect(valueAt(inside, POINT)).toBe(plain(...POINT));
});

describe("a condition", () => {
  const holds = (text, point, size?) => orThrow(toCondition(text, { place: "where", size }))(point);

  test.each([
    ["z == 0", [1, 1, 1e-16], true],
    ["z == 0", [1, 1, 1e-8], false],
    ["z != 0", [1, 1, 1e-16], false],
    ["z <= 0", [1, 1, 1e-16], true],
    ["z >= 0", [1, 1, -1e-16], true],
    ["z > 0", [1, 1, 1e-16], false],
    ["z < 0", [1, 1, -1e-16], false],
    ["z > 0", [1e-6, 1e-6, 1e-12], true],
    ["x^2 + y^2 - 1e-12 == 0", [0.6e-6, 0.8e-6 + 1e-20, 0], true],
    ["x^2 + y^2 == 1e-12", [0.6e-6, 0.81e-6, 0], false],
    ["sqrt(x^2 + y^2) < 1", [0, 0, 1], true],
    ["0 <= x <= 0.3 and not (y > 1 or z > 1)", [0.1 + 0.2, 1, 1], true],
    ["1 < 2", [0, 0, 0], true],
  ])("%s at %j is %s", (text, point, wanted) => expect(holds(text, point)).toBe(wanted));

  test("takes its scale near the origin from the solid", () => {
    expect([holds("z == 0", [0, 0, 1e-16]), holds("z == 0", [0, 0, 1e-16], 1)]).toEqual([false, true]);
  });

  test("must compare", () => {
    expect(errorOf(toCondition("z - 1", { place: "where" }))).toMatchObject({
      place: "where",
      message: expect.stringMatching(/not a condition/),
    });
  });
});

test("a parameter's name must be one that expressions can use", () => {
  expect(["k", "T_0", "λ", "é", "e", "sin"].filter(isFreeName)).toHaveLength(6);
  expect(["", "2k", "k-1", "a b", "x", "nz", "in", "exact"].filter(isFreeName)).toEqual([]);
});

test("the nearest word is suggested only if it is near", () => {
  const words = ["source", "inner", "outer", "top", "on"];
  const typed = ["sorce", "OUTER", "tpo", "in", "oter", "lid", "tan"];
  expect(typed.map((word) => nearest(word, words))).toEqual([
    "source",
    "outer",
    "top",
    "on",
    "outer",
    undefined,
    undefined,
  ]);
  expect(nearest("face", ["face1", "face2"])).toBe("face1");
  expect([didYouMean("sorce", words), didYouMean("lid", words)]).toEqual([' Did you mean "source"?', ""]);
});
