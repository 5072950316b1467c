import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { formatByContent } from "../../src/cad/formats.js";
import { igesText } from "../../src/cad/gmsh/iges-text.js";
import { loadCadFile } from "../../src/cad/index.js";
import { readBytewise } from "../../src/text/decode.js";
import { describeSolid } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { ROOT } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { needsGmsh } from "./gmsh.js";

// Strings here have a character for each byte.
const CYLINDER = readFileSync(`${ROOT}test/cad/cylinder.igs`, "latin1");
const bytes = (text) => Buffer.from(text, "latin1");
const utf8 = (text) => Buffer.from(text).toString("latin1");

/** The cylinder with this text as a face's label, and in its header. */
const named = (label) => CYLINDER.replace(/ {4}wall|Filename/g, label.slice(0, 8).padStart(8));

/** The cylinder with a name property, entity 406 in form 15, for the face that had no label. */
function withProperty(name) {
  const number = (n) => String(n).padStart(7, "0");
  const fields = (values) => values.map((value) => String(value).padStart(8)).join("");
  const data = `406,1,${name.length}H${name};`.match(/[^]{1,64}/g);
  const directory = [
    `${fields([406, 28, 0, 0, 0, 0, 0, 0, "00010000"])}D0000055\n`,
    `${fields([406, 0, 0, data.length, 15, "", "", "", 0])}D0000056\n`,
  ];
  const parameters = data.map((line, n) => `${line.padEnd(65)}0000055P${number(28 + n)}\n`);
  return CYLINDER.replace("144,47,1,0,49;       ", "144,47,1,0,49,0,1,55;")
    .replace("D0000054\n", `$&${directory.join("")}`)
    .replace("P0000027\n", `$&${parameters.join("")}`)
    .replace("D     54P     27", `D     56P     ${27 + data.length}`);
}

const GERMAN = named("Kühlwänd");

describe("IGES reaches Gmsh as ASCII records of 80 columns, with its names", () => {
  it.each([
    ["in Windows-1252", bytes(GERMAN), "Kühlwänd"],
    ["in UTF-8", bytes(named(utf8("Kühler"))), "Kühler"],
    ["in UTF-8, cut within a character", bytes(named(utf8("冷却面"))), "冷却"],
    ["in Windows-1251, read as 1252", bytes(named("\xd1\xf2\xe5\xed\xea\xe0")), "Ñòåíêà"],
    ["in Shift JIS, read as 1252", bytes(named("\x95\x5c\x96\xca")), "•\\–Ê"],
    ["saved again as UTF-8", Buffer.from(`\ufeff${GERMAN.replaceAll("\n", "\r\n")}`), "Kühlwänd"],
    ["saved again as UTF-16", Buffer.from(`\ufeff${GERMAN}`, "utf16le"), "Kühlwänd"],
    ["saved again with a character for two columns", Buffer.from(CYLINDER.replace("wall", "表面")), "表面"],
    ["with no line ends", bytes(GERMAN.replaceAll("\n", "")), "Kühlwänd"],
  ])("%s", (_, file, name) => {
    const { text, names } = igesText(orThrow(readBytewise(file)));
    expect(formatByContent(file)).toBe("IGES");
    expect(text).toMatch(/^([ -~]{72}[SGDPT]\d{7}\n?){87}$/);
    expect([...names.values()]).toEqual([name]);
  });

  it("unchanged, if it is ASCII", () => expect(igesText(CYLINDER).text).toBe(CYLINDER));
});

describe("an IGES part", () => {
  needsGmsh();
  const { write } = scratchFolder();

  it("keeps a label and a long name beyond ASCII", async () => {
    const long = "Нижняя поверхность корпуса подшипника";
    const path = write("part.igs", bytes(withProperty(utf8(long)).replace("    wall", "Kühlwänd")));
    const { faces, volume } = describeSolid(orThrow(await loadCadFile(path, { tolerance: 1e-3 })));
    expect(faces.map(({ name }) => name)).toEqual(["Kühlwänd", "100%s%n", long]);
    expect(volume / (2000 * Math.PI)).toBeCloseTo(1, 2);
  });
});
