import { describe, expect, it } from "vitest";
import {
  attempt,
  didYouMean,
  invalidGeometry,
  invalidInput,
  machineFailure,
  nearest,
  raise,
  showPoint,
} from "../../stages/numerics/index.js";

describe("errors", () => {
  it("are thrown with their place, and caught as values", () => {
    const error = invalidInput("a.b", 3, "too big");
    expect(() => raise(error)).toThrow(
      expect.objectContaining({ name: "NefemException", message: "a.b: too big" }),
    );
    expect(() => raise(machineFailure("lost"))).toThrow(/^lost$/);
    expect(attempt(() => raise(error))).toEqual({
      _tag: "Left",
      left: { _tag: "InvalidInput", place: "a.b", value: 3, message: "too big" },
    });
  });

  it("that are not ours pass through", () =>
    expect(() => attempt(() => JSON.parse("{"))).toThrow(SyntaxError));

  it("carry only what is known", () => {
    expect(machineFailure("lost")).toStrictEqual({ _tag: "MachineFailure", message: "lost" });
    expect(invalidGeometry("open")).toStrictEqual({ _tag: "InvalidGeometry", message: "open" });
    expect(invalidGeometry("open", [1, 2, 3]).position).toEqual([1, 2, 3]);
  });

  it("show four digits", () => expect(showPoint([1 / 3, -2, 12345.6])).toBe("(0.3333, -2, 12350)"));
});

describe("the nearest word", () => {
  it.each([
    ["TOP", ["bottom", "top"], "top"],
    ["tpo", ["top"], "top"],
    ["tab", ["top"], undefined],
    ["abcd", ["dcba"], undefined],
    ["si", ["side"], "side"],
    ["face", ["face1", "face2"], "face1"],
    ["face12", ["face", "face1"], "face1"],
  ])("to %s among %s is %s", (word, candidates, meant) => expect(nearest(word, candidates)).toBe(meant));

  it("is offered in a sentence", () =>
    expect(["tpo", "x"].map((word) => didYouMean(word, ["top"]))).toEqual([' Did you mean "top"?', ""]));
});
