import { expect } from "vitest";

/** The error of a result that must have failed. */
export function errorOf(result) {
  expect(result._tag, "the result is a failure").toBe("Left");
  return result.left;
}
