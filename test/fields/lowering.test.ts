// Values are compared elsewhere. Here, that the code which computes them is the short one.
import { describe, expect, it } from "vitest";
import { listSteps } from "../../stages/fields/graph/steps.js";
import { lower } from "../../stages/fields/program/lowering.js";
import { field } from "../support/fields.js";

const lowered = (text, inline) => lower(listSteps([field(text)]), inline);
const operations = (text, kinds, inline = true) =>
  lowered(text, inline)
    .instructions.filter(({ kind }) => kinds.includes(kind))
    .map(({ kind, operation }) => (kind === "scalar" ? `${operation}()` : operation));

describe("vector code", () => {
  it.each([
    ["x - y", "subtract"],
    ["y - x", "subtract"],
    ["x + 2 * y", "add multiply"],
    ["x / y", "divide multiply"],
    ["x^5", "multiply multiply multiply"],
    ["x^32", "multiply multiply multiply multiply multiply"],
    ["x^1.5", "multiply sqrt"],
    ["x^-0.5", "divide sqrt"],
    ["x < y ? x : z", "bitSelect less"],
    ["x <= y ? x : z", "atMost bitSelect"],
    ["x + y ? x : z", "add bitSelect unequal"],
    ["min(x, max(y, z))", "max min"],
    ["floor(abs(sqrt(x)))", "abs floor sqrt"],
    ["sign(x)", "bitSelect bitSelect less less"],
  ])("for %s is %s", (text, wanted) =>
    expect(operations(text, ["vector", "scalar"]).sort().join(" ")).toBe(wanted),
  );

  it.each(["sin", "cos", "tan", "exp", "tanh", "log"])(
    "inlines %s, and calls it only in the fallback",
    (name) =>
      expect([true, false].map((inline) => operations(`${name}(x)`, ["scalar"], inline))).toEqual([
        [],
        [`${name}()`],
      ]),
  );

  it.each(["x^33", "x^0.3", "x^y"])("takes %s as a general power", (text) =>
    expect([true, false].map((inline) => operations(text, ["scalar"], inline))).toEqual([[], ["pow()"]]),
  );

  it("watches the range only of functions that have one", () =>
    expect(["exp(x)", "sin(x)"].map((text) => lowered(text, true).unusual !== undefined)).toEqual([
      false,
      true,
    ]));
});
