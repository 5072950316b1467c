import { describe, expect, it } from "vitest";
import { readGeometry } from "../../src/formats/index.js";
import { describeSolid } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { brick, sidesOf } from "../geometry/surfaces.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { geopdesText } from "./writers.js";

describe("a G+Smo brick", () => {
  const POINTS = [0, 3].flatMap((z) => [0, 2].flatMap((y) => [0, 0.5, 1.5].map((x) => [x, y, z])));
  const packed = (Floats, values) => Buffer.from(Floats.from(values).buffer).toString("base64");
  const coefs = (text, attributes = "") => `<coefs geoDim="3" ${attributes}>${text}</coefs>`;
  const knots = (text, attributes = 'degree="1"') => `<KnotVector ${attributes}>${text}</KnotVector>`;
  const plain = { along: knots("0 0 0.5 1 1"), points: coefs(POINTS.flat().join(" ")) };
  const read = (changes) => {
    const { along, points } = { ...plain, ...changes };
    const bases = [along, knots("0 0 1 1"), knots("0 0 1 1")].map((own) => `<Basis>${own}</Basis>`);
    return readGeometry(
      `<xml><Geometry type="TensorBSpline3"><Basis>${bases.join("")}</Basis>${points}</Geometry></xml>`,
    );
  };
  const byCoordinate = [0, 1, 2].flatMap((c) => POINTS.map((point) => point[c]));

  it.each([
    ["all x first", { points: coefs(byCoordinate.join(" "), 'order="coordinates"') }],
    ["fractions", { along: knots("0 0 1/2 1 1"), points: plain.points.replaceAll("1.5", "3/2") }],
    ["doubles in Base64", { points: coefs(packed(Float64Array, POINTS.flat()), 'format="B64float64"') }],
    [
      "floats in Base64",
      { points: coefs(`\n${packed(Float32Array, POINTS.flat())}\n`, 'format="b64float32"') },
    ],
    ["uniform knots", { along: knots("", 'degree="1" mode="uniform" csize="3"') }],
    ["a degree to be deduced", { along: knots("0 0 0.5 1 1", 'degree="-1"') }],
  ])("is the same with %s", (_, changes) => {
    const solid = orThrow(read(changes));
    expectClose([describeSolid(solid).volume], [9]);
    expect(solid).toEqual(orThrow(read({})));
  });

  it.each([
    [{ points: coefs("AAAA", 'format="B64float64"') }, /64-bit numbers in Base64/],
    [{ points: coefs("AAAA", 'format="B64int32"') }, /"B64int32" are not supported/],
    [{ along: knots("", 'degree="1" mode="uniform"') }, /needs a csize/],
    [{ along: knots("", 'degree="2" mode="uniform" csize="2"') }, /csize above it/],
    [{ points: `${plain.points}<transform><rotation>0 0 1 1</rotation></transform>` }, /<rotation>/],
    [{ points: plain.points.replace("1.5", "3/0") }, /finite/],
  ])("is refused with %j", (changes, words) => expect(errorOf(read(changes)).message).toMatch(words));
});

describe("patches without a header", () => {
  const slab = brick([0, 0, 0], [1, 2, 3]);
  const headless = (parts) => geopdesText(parts).replace(/^\d.*\n/m, "");

  it.each([
    ["a surface", sidesOf(slab)],
    ["volumes", [slab, brick([1, 0, 0], [1, 2, 3])]],
  ])("are read as with one: %s", (_, parts) =>
    expect(orThrow(readGeometry(headless(parts)))).toEqual(orThrow(readGeometry(geopdesText(parts)))),
  );

  it("are refused if they are cut off, or are curves", () => {
    expect(errorOf(readGeometry(headless(sidesOf(slab)).slice(0, -5))).message).toMatch(/cut off/);
    expect(errorOf(readGeometry("PATCH 0\n1\n2\n")).message).toMatch(/two or three degrees/);
  });
});
