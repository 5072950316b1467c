import { expect, test } from "vitest";
import { LARGEST_JSON, LARGEST_YAML, parseDocument } from "../../src/text/document.js";
import { orThrow } from "../../stages/numerics/index.js";
import { errorOf } from "../support/results.js";

const VALUE = { list: [{ on: "a//b", y: 1 }], more: { k: 2 } };

test.each([
  ["YAML", "# note\nlist:\n  - on: a//b # note\n\n    y: 1\nmore: { k: 2 }"],
  ["YAML 1.1", "%YAML 1.1\n---\nlist: [{ on: a//b, y: 1 }]\nmore: { k: 2 }\n---\n"],
  ["YAML with tabs", "list:\n\t- on: a//b\n\t  y: 1\nmore:\n\tk:\t2"],
  ["YAML with a tab for two spaces", "list:\n\t- on: a//b\n\t\ty: 1\nmore:\n\tk: 2"],
  ["YAML with no-break spaces", "list: [{ on: a//b, y: 1 }]\nmore:\n\u00a0\u00a0k:\u00a02"],
  ["YAML with a merged alias", "list: [{ <<: &base { on: a//b }, y: 1 }]\nmore: { k: 2 }"],
  ["JSON in a fence", `\`\`\`json\n${JSON.stringify(VALUE)}\n\`\`\`\n`],
  ["JSON with tabs", JSON.stringify(VALUE, null, "\t")],
  [
    "JSON with comments",
    '// note\n{"list": [{"on": "a//b", /* two\nlines */ "y": 1}], // "note"\n"more": {"k": 2,},\n}',
  ],
])("%s is read", (_, text) => expect(orThrow(parseDocument(text)).value).toEqual(VALUE));

test.each([
  ["list:\n  - on: a\n  - on: b\n    y: 1\na.b: 2"],
  ['{"list": [\n{"on": "a"},\n{"on": "b",\n"y": 1}],\n"a.b": 2}'],
])("key paths have lines in %j", (text) => {
  const { lineOf } = orThrow(parseDocument(text));
  expect(["list", "list[0].on", "list[1].y", "list[1].absent", "a.b", "lister"].map(lineOf)).toEqual([
    1,
    2,
    4,
    3,
    5,
    undefined,
  ]);
});

test.each(
  [
    ["a: 1\nb: 2\na: 3", 3, /"a" is given twice/],
    ['{"a": ":",\n"a": 2}', 2, /"a" is given twice/],
    ['{"a": [1,\n2,\n', 2, /cut off/],
    ["a: 1\nsource: x < 1 ? 2 : 3", 2, /x < 1 \? 2 : 3.*quotes/s],
    ['a: 1\nfile: "C:\\parts\\q.step"', 2, /single quotes/],
    ["a:\n    b: 1\n  c: 2", 3, /indentation/],
    ["a: 1\n---\nb: 2", 2, /second document/],
    ["a: !!js/function f", 1, /tag/],
    ["a:\n- robin:\n\tvalue: 1", 3, /width of a tab/],
    [`a: 1\nb: ${"[".repeat(100_000)}`, 2, /nested more than 64/],
    [`${"[".repeat(70)}${"]".repeat(70)}`, 1, /nested more than 64/],
  ].map((row) => [row[0].slice(0, 30), ...row]),
)("%j is refused with its line", (_, text, line, words) =>
  expect(errorOf(parseDocument(text))).toMatchObject({
    place: `line ${line}`,
    message: expect.stringMatching(words),
  }),
);

test("aliases cannot stand for a huge or an endless value", () => {
  const levels = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${Array(10).fill(`*a${k}`)}]`);
  for (const text of [["a0: &a0 [1]", ...levels].join("\n"), "a: &a [*a]"])
    expect(errorOf(parseDocument(text)).message).toMatch(/aliases.*too much/);
  expect(errorOf(parseDocument("a: *b")).message).toMatch(/alias.*quotes/);
});

test("sizes are limited", () => {
  expect(errorOf(parseDocument("#".repeat(LARGEST_YAML + 1))).message).toMatch(/8 MiB.*JSON/);
  expect(errorOf(parseDocument("#".repeat(LARGEST_JSON + 1))).message).toMatch(/64 MiB/);
});
