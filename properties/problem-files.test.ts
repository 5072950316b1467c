import fc from "fast-check";
import * as E from "fp-ts/lib/Either.js";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { decodeProblem } from "../src/problem/index.js";
import { decodeText } from "../src/text/decode.js";
import { parseDocument } from "../src/text/document.js";
import { FULL_PROBLEM } from "../test/support/problems.js";

const runs = { numRuns: 5 * fc.readConfigureGlobal().numRuns };
const read = (bytes) =>
  E.flatMap(E.flatMap(decodeText(bytes), parseDocument), ({ value }) => decodeProblem(value));

const clean = fc.constantFrom(
  stringify(FULL_PROBLEM),
  stringify(FULL_PROBLEM, { collectionStyle: "flow" }),
  JSON.stringify(FULL_PROBLEM, null, 2),
);

const HABITS = [
  (text) => text.replace(/^( {2})+/gm, (indent) => "\t".repeat(indent.length / 2)),
  (text) => text.replace("0.5", '"0.5"').replace("45", '"45"'),
  (text) => text.replace("1e-9", "1.0D-9"),
  (text) => `# Étude\n${text.replaceAll("\n", "  \n\n")}`,
  (text) => text.replaceAll("\n", "\r\n"),
];

const ENCODINGS = [
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(text, "latin1"),
  (text) => Buffer.from(text, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
];

test("a problem file means the same however it was saved", () =>
  fc.assert(
    fc.property(clean, fc.subarray(HABITS), fc.constantFrom(...ENCODINGS), (text, habits, encode) => {
      expect(read(encode(habits.reduce((saved, habit) => habit(saved), text)))).toEqual(
        E.right(FULL_PROBLEM),
      );
    }),
    runs,
  ));

test("a damaged problem file gives a problem or a typed error", () =>
  fc.assert(
    fc.property(
      clean,
      fc.nat(900),
      fc.nat(30),
      fc.string({ unit: fc.constantFrom(..."{}[]:,-?*&!|\"'#\t\n 0x"), maxLength: 4 }),
      (text, at, lost, noise) => {
        const result = read(Buffer.from(text.slice(0, at) + noise + text.slice(at + lost)));
        if (E.isLeft(result))
          expect(result.left).toMatchObject({
            _tag: "InvalidInput",
            message: expect.stringMatching(/\w+ \w+/),
          });
        else expect(decodeProblem(result.right)).toEqual(result);
      },
    ),
    runs,
  ));
