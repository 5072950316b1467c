import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readGeometry } from "../src/formats/index.js";
import { decodeText } from "../src/text/decode.js";
import { describeSolid, makeSolid } from "../stages/geometry/index.js";
import { orThrow } from "../stages/numerics/index.js";
import { geopdesText, gismoText, nurbsPythonText, patchesText } from "../test/formats/writers.js";
import { areasOf, near, soundSolid } from "../test/geometry/invariants.js";
import { ringSector, sidesOf } from "../test/geometry/surfaces.js";
import { warpedCube } from "./generators/solids.js";

const WRITERS = [geopdesText, gismoText, nurbsPythonText];
const file = fc.constantFrom(
  ...WRITERS.map((write) => (volume, show) => write([volume], show)),
  ...[...WRITERS, patchesText].map((write) => (volume, show) => write(sidesOf(volume), show)),
);

const spelling = fc.constantFrom(
  String,
  (x) => x.toExponential(15).replace("e", "D"),
  (x) => (x < 0 ? "" : "+") + x.toFixed(16),
);

const habits = fc.subarray([
  (text) => text.replaceAll("\n", "\n\n"),
  (text) => text.replace(/(\d) /g, "$1\t "),
  (text) => text.replaceAll("\n", " \r\n"),
  (text) => text.trimEnd(),
  (text) => `\ufeff${text}`,
]);

describe("a geometry file", () => {
  it("reads back as what was written, however it is saved", () => {
    fc.assert(
      fc.property(
        warpedCube({ maxDegree: 2 }),
        file,
        spelling,
        habits,
        fc.constantFrom("utf8", "utf16le"),
        (volume, write, show, changes, encoding) => {
          const text = changes.reduce((changed, change) => change(changed), write(volume, show));
          const original = orThrow(makeSolid([{ volume }]));
          const solid = soundSolid(
            readGeometry(orThrow(decodeText(Buffer.from(text, encoding)))),
            describeSolid(original).volume,
            1e-9,
          );
          expect(areasOf(solid)).toEqual(near(areasOf(original)));
        },
      ),
    );
  });

  const share = fc.integer({ min: 0, max: 999 }).map((n) => n / 1000);

  it("that is cut off is refused with a line", () => {
    fc.assert(
      fc.property(file, share, (write, kept) => {
        const text = write(ringSector(), String).trimEnd();
        expect(readGeometry(text.slice(0, Math.floor(kept * (text.length - 1)))).left.place).toMatch(
          /^line \d+/,
        );
      }),
    );
  });

  it("that is damaged gives a typed error or a solid", () => {
    const scrap = fc.constantFrom(
      "",
      "0",
      "9",
      "-",
      "e400",
      "e-40",
      "NaN",
      "\n",
      ",",
      "<",
      "]",
      '"',
      "99999999",
      "null",
    );
    fc.assert(
      fc.property(
        file,
        fc.array(fc.tuple(share, fc.nat(3), scrap), { minLength: 1, maxLength: 3 }),
        (write, wounds) => {
          const text = wounds.reduce(
            (whole, [where, length, insert]) => {
              const at = Math.floor(where * whole.length);
              return whole.slice(0, at) + insert + whole.slice(at + length);
            },
            write(ringSector(), String),
          );
          const { left, right } = readGeometry(text);
          if (left)
            expect(left).toMatchObject({
              _tag: expect.stringMatching(/^Invalid/),
              message: expect.stringMatching(/\w+ \w+/),
            });
          else expect(describeSolid(right).area).toBeGreaterThan(0);
        },
      ),
      { numRuns: 3 * fc.readConfigureGlobal().numRuns },
    );
  });
});
