import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { nefem } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { needsVtk, readVtk } from "../support/vtk.js";

const { folder, write } = scratchFolder();
/** The contact is all the resistance that counts: the wire is at 1 and the sleeve at 0. */
const WIRE = {
  geometry: {
    shape: "cylinder",
    radius: 2,
    height: 1,
    layers: [{ name: "wire", outer: 1 }, { name: "sleeve" }],
  },
  mesh: { divisions: 2, degree: 2 },
  equation: { diffusion: 1e7 },
  regions: [{ in: "wire", power: 2 * Math.PI }],
  contacts: [{ between: ["wire", "sleeve"], conductance: 1 }],
  boundary: [{ on: "side", dirichlet: 0 }],
};

it("inspect and solve list the regions, and solve what crosses between them", async () => {
  const file = write("wire.json", WIRE);
  expect(JSON.parse((await nefem("inspect", file, "--json")).stdout).regions).toEqual([
    { name: "wire", volume: expect.closeTo(Math.PI, 8) },
    { name: "sleeve", volume: expect.closeTo(3 * Math.PI, 8) },
  ]);
  expect((await nefem("solve", file)).stdout).toMatch(
    /^wire +3\.14159 +1 +1 +1$[^]*wire.*sleeve.* 6\.28319$/m,
  );
});

it.each([
  [{ regions: [{ in: "wier", diffusion: 2 }] }, /regions\[0\]\.in[^]*Did you mean "wire"/],
  [{ regions: [{ where: "z > 5", diffusion: 2 }] }, /regions\[0\]\.where/],
  [{ contacts: [{ between: ["wire", "wire"], conductance: 2 }] }, /do not touch/],
])("%j is an error", async (entries, message) => {
  const { status, stderr } = await nefem("solve", write("wrong.json", { ...WIRE, ...entries }));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describe("a grid", () => {
  needsVtk();
  it("has each cell's region, and the jump across a contact", async () => {
    const path = join(folder, "wire.vtu");
    await nefem("solve", write("wire.json", WIRE), "--out", path);
    const { cellData, samples } = await readVtk(path, [0.9, 0.9, 0.1]);
    const wanted = samples.map(([x, y]) => (Math.hypot(x, y) < 1 ? 1 : 2));
    expect(cellData.region.flat()).toEqual(wanted);
    expect(samples.map(([, , , u]) => u)).toEqual(wanted.map((region) => expect.closeTo(2 - region, 4)));
  });
});
