import { linkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { destinationsOf } from "../../src/output/destination.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();

test("a file is known by all 64 bits of its number, under any of its names", () => {
  const [input, other, link] = [write("input", ""), write("other", ""), join(folder, "link")];
  linkSync(input, link);
  // As doubles, the numbers of two files that NTFS made in a row can be the same.
  expect(destinationsOf([other], [input])[0].existing.ino).toBeTypeOf("bigint");
  expect(() => destinationsOf([link], [input])).toThrow(/input of the run/);
});
