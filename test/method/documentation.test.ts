import { readFileSync } from "node:fs";
import * as library from "nefem-hex";
import { describe, expect, it } from "vitest";
import { ROOT } from "../support/command.js";

const read = (path) => readFileSync(`${ROOT}docs/${path}`, "utf8");
const page = read("method.md");
const rows = page
  .split("\n")
  .filter((line) => line.includes("](../properties/"))
  .map((line) => line.split("|").map((cell) => cell.trim()));

describe("docs/method.md", () => {
  it.each(rows)("%s%s names exported functions, and laws that exist", (_, _paper, _what, functions, laws) => {
    for (const name of functions.split(", ")) expect(library[name.slice(1, -1)], name).toBeTypeOf("function");
    for (const [, law, file] of laws.matchAll(/\[(.+?)\]\((.+?)\)/g))
      expect(read(file).includes(law.replaceAll("\\", "")), `${file} states "${law}"`).toBe(true);
  });

  it("has a row for every numbered equation of the paper", () => {
    const ranges = rows.flatMap(([, paper]) => [...paper.matchAll(/\((\d)\.(\d+)\)(?:–\(\d\.(\d+)\))?/g)]);
    const covered = (section, n) =>
      ranges.some(([, s, from, to = from]) => s === section && +from <= n && n <= +to);
    for (const [section, count] of Object.entries({ 2: 24, 3: 8, 4: 5 }))
      for (let n = 1; n <= count; n++) expect(covered(section, n), `(${section}.${n})`).toBe(true);
  });
});
