import { describe, expect, it } from "vitest";
import { stringify } from "yaml";
import {
  readGeometry,
  readGeopdes,
  readGismo,
  readNurbsPython,
  readPatches,
} from "../../src/formats/index.js";
import { describeSolid } from "../../stages/geometry/index.js";
import { areasOf, near, nearPoint, soundSolid } from "../geometry/invariants.js";
import { brick, inputOf, sidesOf } from "../geometry/surfaces.js";
import { errorOf } from "../support/results.js";
import { geopdesText, gismoText, nurbsPythonData } from "./writers.js";

const slab = brick([0, 0, 0], [1, 2, 3]);
const pair = [slab, brick([1, 0, 0], [1, 2, 3])];

const refuses = (_, text, place, words) =>
  expect(errorOf(readGeometry(text))).toMatchObject({ place, message: expect.stringMatching(words) });

describe("GeoPDEs", () => {
  const one = geopdesText([slab]);
  const records =
    "INTERFACE 1\n1 2\n2 1\n1 1 1\nSUBDOMAIN 1\n1 2\nBOUNDARY 7 (x = 2)\n1\n2 2\nSüd wall\n2\n1 3\n2 3\n";
  const two = geopdesText(pair).replace("3 3 2 0 0", "3 3 2 1 1") + records;

  it("has weighted points, with u fastest", () => {
    const text =
      "3 3 1\n1 1 1\n2 2 2\n0 0 1 1\n0 0 1 1\n0 0 1 1\n0 2 0 2 0 2 0 2\n0 0 4 4 0 0 4 4\n0 0 0 0 6 6 6 6\n2 2 2 2 2 2 2 2";
    expect(areasOf(soundSolid(readGeopdes(text), 6))).toEqual(
      near({ face1: 6, face2: 6, face3: 3, face4: 3, face5: 2, face6: 2 }),
    );
  });

  it("keeps the names of boundaries and of surface patches", () => {
    expect(describeSolid(soundSolid(readGeometry(two), 12)).faces.slice(0, 2)).toMatchObject([
      { name: "boundary7", centroid: nearPoint([2, 1, 1.5]) },
      { name: "Süd wall", centroid: nearPoint([1, 0, 1.5]) },
    ]);
    expect(
      soundSolid(readGeometry(geopdesText(sidesOf(slab)).replace("PATCH 2", "lid"))).faces.slice(0, 3),
    ).toEqual(["face1", "lid", "face3"]);
  });

  it.each([
    ["the header of version 0.7", two.replace("3 3 2 1 1", "3 2 1 1").replaceAll(/PATCH.*\n/g, "")],
    [
      "three patches in version 0.7",
      geopdesText([...pair, brick([2, 0, 0], [1, 2, 3])]).replace("v.2.1\n3 3 3 0 0", "v.0.7\n3 3 0"),
      18,
    ],
    ["wrapped lines", two.replaceAll("0 0 0 0 3", "0 0 0\n0 3")],
    [
      "commas between numbers",
      two.replaceAll("0 0 1 1\n", "0,0,1,1\n").replaceAll("0 0 2 2", "0, 0, 2.0, 2"),
    ],
    ["comments after numbers", two.replaceAll("2 2 2\n", "2 2 2 % counts\n")],
    ["numbers in quotes", two.replaceAll("2 2 2\n", '"2" "2" "2"\n')],
  ])("reads %s", (_, text, volume = 12) => void soundSolid(readGeometry(text), volume));

  it.each([
    ["a decimal comma", one.replace("0 0 1 1", "0 0 1,0 1"), "line 6", /"1,0" has a decimal comma/],
    ["a word", one.replace("0 0 1 1", "0 0 one 1"), "line 6", /found "one"/],
    [
      "a missing number",
      one.replace("0 0 1 1", "0 0 1"),
      "line 6",
      /Expected 4 numbers for the u knots.*has 3/,
    ],
    ["falling knots", one.replace("0 0 1 1", "0 1 0 1"), "line 6", /must not decrease/],
    ["a zero weight", one.replace(/1\n$/, "0\n"), "line 12", /weight 0/],
    ["a cut in a line", one.slice(0, -5), "line 12", /ends within the weights.*6 of 8/],
    [
      "a cut between lines",
      one.split("\n").slice(0, 9).join("\n"),
      "line 9",
      /ends before the y coordinates/,
    ],
    ["a cut before the interfaces", two.replace(records, ""), "line 22", /cut off/],
    ["a plane domain", one.replace("3 3 1 0 0", "2 2 1 0 0"), "line 2", /2 coordinates.*extrude/],
    ["a list of numbers", "1 2 3 4 5 6", "line 1", /Expected the header/],
    ["too many patches", one.replace("3 3 1", "3 3 1000000"), "line 2", /limit of 20000/],
    ["too high a degree", one.replace("\n1 1 1\n", "\n1 99 1\n"), "line 4", /limit of 20.*99/],
    [
      "more patches than announced",
      geopdesText(pair).replace("3 3 2", "3 3 1"),
      "line 14",
      /more patches than the header's 1/,
    ],
    ["a boundary on no patch", `${one}BOUNDARY 1\n1\n2 1`, "line 15", /patch 2, which does not exist/],
    ["comments alone", "# a\n# b\n", "line 2", /empty/],
  ])("refuses %s", refuses);
});

describe("G+Smo", () => {
  const one = gismoText([slab]);
  const withMultiPatch = (text, content) =>
    text.replace("</xml>", `<MultiPatch parDim="3">${content}</MultiPatch></xml>`);

  it("reads the patches of the MultiPatch, and its named boundaries", () => {
    const text = withMultiPatch(
      gismoText([brick([9, 9, 9]), ...pair]),
      '<patches type="id_range">1 2</patches><boundary name="in &amp; out">1 1\n2 2</boundary><boundary>1 3</boundary>',
    );
    const solid = soundSolid(readGismo(text), 12);
    expect([solid.faces[0], areasOf(solid)["in & out"]]).toEqual(["in & out", expect.closeTo(12, 10)]);
    soundSolid(
      readGismo(
        withMultiPatch(gismoText([...pair, brick([9, 9, 9])]), '<patches type="id_index">1</patches>'),
      ),
      6,
    );
  });

  it.each([
    [
      "repeated ids",
      withMultiPatch(gismoText(pair).replace('id="1"', 'id="0"'), '<patches type="id_range">0 0</patches>'),
      12,
    ],
    ["a comment above the declaration", `<!-- a -- b -->\n${one}`, 6],
    ["a geometry in a comment", one.replace("<xml>", `<xml><!-- ${gismoText([brick([9, 9, 9])])} -->`), 6],
    [
      "B-splines without weights",
      one.replace("TensorNurbs", "TensorBSpline").replace(/<weights>.*<\/weights>/, ""),
      6,
    ],
    ["a formula beside the geometry", one.replace("<xml>", "<xml><Function>x > 0 && y > 0</Function>"), 6],
    ["a volume beside a surface", gismoText([sidesOf(slab)[0], slab]), 6],
  ])("reads %s", (_, text, volume) => void soundSolid(readGeometry(text), volume));

  it.each([
    ["an entity", one.replace("<xml>", '<!DOCTYPE xml [<!ENTITY a "1">]><xml>'), "line 2", /entities/],
    ["deep nesting", `<xml>\n${"<a>".repeat(100_000)}`, "line 2", /64 deep/],
    ["a cut", one.slice(0, one.indexOf("1 2 0")), "line 11", /cut off/],
    ["a tag that is not closed", one.replace("</weights>", ""), "line 7", /not valid XML.*weights/],
    [
      "a missing point",
      one.replace("1 2 0\n", ""),
      "line 8",
      /2 × 2 × 2 .* 24 numbers in <coefs>, but there are 21/,
    ],
    ["a decimal comma", one.replace("1 2 0\n", "1 2,0 0\n"), "line 12", /decimal comma/],
    ["missing weights", one.replace(/<weights>.*<\/weights>/, ""), "line 3", /needs 1 <weights>/],
    ["a missing degree", one.replace(' degree="1"', ""), "line 4", /needs a degree/],
    ["a negative weight", one.replace("<weights>", "<weights>-"), "line 7", /weight -1/],
    ["a plane domain", one.replace('geoDim="3"', 'geoDim="2"'), "line 8", /2 coordinates/],
    ["an unknown format", one.replace("<coefs", '<coefs format="hdf5"'), "line 8", /"hdf5".*ASCII/],
    [
      "hierarchical splines",
      one.replace("TensorNurbs3", "THBSpline3"),
      "line 3",
      /"THBSpline3" is not supported/,
    ],
    ["trimmed surfaces", "<xml>\n<TrimSurface/></xml>", "line 2", /Trimmed/],
    ["other XML", "<svg/>", "line 1", /no <Geometry>/],
  ])("refuses %s", refuses);
});

describe("NURBS-Python and our own patches", () => {
  const changed = (change) => {
    const { shape } = nurbsPythonData(sidesOf(slab));
    return JSON.stringify({ shape: { ...shape, data: shape.data.with(1, { ...shape.data[1], ...change }) } });
  };
  const patches = sidesOf(slab).map(inputOf);

  it("runs through a volume's points with v fastest, then u, then w", () => {
    const line = [0, 0, 1, 1];
    const points = [0, 3].flatMap((z) => [0, 0.5, 1].flatMap((x) => [0, 2].map((y) => [x, y, z])));
    const data = [
      {
        degree_u: 2,
        degree_v: 1,
        degree_w: 1,
        size_u: 3,
        size_v: 2,
        size_w: 2,
        knotvector_u: [0, 0, 0, 1, 1, 1],
        knotvector_v: line,
        knotvector_w: line,
        control_points: { points },
      },
    ];
    expect(
      areasOf(soundSolid(readNurbsPython(JSON.stringify({ shape: { type: "volume", data } })), 6)),
    ).toMatchObject(near({ face1: 6, face3: 3 }));
  });

  it("keeps names, and takes numbers in quotes", () => {
    expect(soundSolid(readGeometry(changed({ name: "lid", degree_u: "1" })), 6).faces[1]).toBe("lid");
  });

  it("reads patches in YAML, under their key or as a bare list", () => {
    soundSolid(readPatches(stringify({ patches })), 6);
    soundSolid(readGeometry(`# a slab\n${stringify(patches)}`), 6);
  });

  it.each([
    ["a missing key", changed({ size_v: undefined }), "line 1: shape.data[1].size_v", /./],
    [
      "a wrong size",
      changed({ size_u: 3 }),
      "line 1: shape.data[1].control_points.points",
      /3 × 2 points, but there are 4/,
    ],
    [
      "falling knots",
      changed({ knotvector_v: [0, 1, 0, 1] }),
      "line 1: shape.data[1].knotvector_v",
      /must not decrease/,
    ],
    ["trims", changed({ trims: { count: 1, data: [{}] } }), "line 1: shape.data[1].trims", /Trimmed/],
    ["curves", '{"shape": {"type": "curve", "data": [{}]}}', "line 1: shape.type", /curves/],
    ["no data", '{"shape": {}}', "line 1: shape.data", /list of surfaces/],
    [
      "a bad patch",
      `[\n${patches
        .with(2, { ...patches[2], degrees: [1, 30] })
        .map((patch) => JSON.stringify(patch))
        .join(",\n")}]`,
      "line 4: patches[2].degrees[1]",
      /limit/,
    ],
  ])("refuses %s", refuses);

  it("names the formats when it finds none, and the limit when a file is too large", () => {
    expect(errorOf(readGeometry("solid part\nendsolid")).message).toMatch(/no geometry.*GeoPDEs/);
    expect(errorOf(readGeometry(" ".repeat(2 ** 26 + 1))).message).toMatch(/limit of 64 MiB/);
  });
});
