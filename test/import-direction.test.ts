import { Linter } from "eslint";
import { expect, test } from "vitest";
import { importDirection } from "../scripts/import-direction.mjs";

const config = {
  files: ["**/*.ts"],
  plugins: { nefem: { rules: { importDirection } } },
  rules: { "nefem/importDirection": "error" },
};
const complaints = (file, code) => new Linter().verify(code, config, file).map(({ message }) => message);

test.each([
  ["stages/basis/a/b.ts", "../c.js"],
  ["stages/basis/a.ts", "../geometry/index.js"],
  ["stages/basis/a.ts", "ndarray"],
  ["stages/solve/kernels/a.ts", "../../numerics/kernels/simd"],
  ["src/cli/a.ts", "../../stages/solve/index.js"],
  ["src/cli/a.ts", "node:fs"],
])("%s may import %s", (file, name) => expect(complaints(file, `import "${name}";`)).toEqual([]));

test.each([
  ["stages/basis/a.ts", 'import "../solve/index.js";', /later stage/],
  ["stages/basis/a.ts", 'export * from "../geometry/solid.js";', /through its index/],
  ["stages/basis/a.ts", 'import("../../src/index.js");', /outside stages/],
  ["stages/basis/a.ts", 'import "fs";', /Node's modules/],
  ["src/a.ts", 'export { a } from "../stages/solve/a.js";', /through its index/],
])("%s may not have %s", (file, code, words) =>
  expect(complaints(file, code)).toEqual([expect.stringMatching(words)]),
);
