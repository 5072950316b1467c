import { describe, expect, it } from "vitest";
import { multiplyAll, raised, select } from "../../stages/fields/graph/algebra.js";
import { constantField, sameField } from "../../stages/fields/index.js";
import { field } from "../support/fields.js";

describe("expressions that are one node", () => {
  it.each([
    ["x^0", "1"],
    ["x^1", "x"],
    ["(2 * x)^1", "2 * x"],
    ["x^0.5", "sqrt(x)"],
    ["sqrt(x)^3", "x^1.5"],
    ["x^-2", "(1 / x)^2"],
    ["(x^2)^3", "x^6"],
    ["2 * x + 2 * y", "2 * (y + x)"],
    ["e^x", "exp(x)"],
    ["x * y * (1 - x) * (1 - y)", "(1 - y) * (1 - x) * y * x"],
    ["sin(x) * cos(x) * exp(x)", "exp(x) * sin(x) * cos(x)"],
    ["x * y * z", "z * x * y"],
  ])("%s and %s", (a, b) => expect(sameField(field(a), field(b))).toBe(true));

  it.each([
    ["sqrt(x)^2", "x"],
    ["(x^2)^1.5", "x^3"],
    ["x^0.7 * x", "x^1.7"],
  ])("but not %s and %s, which differ below zero or in rounding", (a, b) =>
    expect(sameField(field(a), field(b))).toBe(false),
  );

  it("constants are folded", () => {
    expect(raised(constantField(2), 3)).toEqual(constantField(8));
    expect([0, 2].map((test) => select(constantField(test), field("x"), field("y")))).toEqual([
      field("y"),
      field("x"),
    ]);
    expect(multiplyAll([])).toEqual(constantField(1));
  });
});
