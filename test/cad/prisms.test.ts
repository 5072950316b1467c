import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readGmshMesh } from "../../src/cad/index.js";
import { solveProblem } from "../../src/pipeline/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { scratchFolder } from "../support/scratch.js";
import { maker, needsGmsh } from "./gmsh.js";
import { meshText } from "./written-mesh.js";

const scratch = scratchFolder();

/** A linear solution is exact only if the blocks fit each other. */
function measured(content) {
  const problem = { geometry: orThrow(readGmshMesh(content)), mesh: { divisions: 2 }, exact: "x + 2*y - z" };
  const { summary, warnings } = orThrow(solveProblem({ ...problem, solver: { tolerance: 1e-12 } }));
  expect([summary.errors.h1, warnings]).toEqual([expect.closeTo(0, 8), []]);
  return summary;
}

const level = (z) => ["0 0", "1 0", "0 1", "-1 0", "-1 1"].map((xy) => `${xy} ${z}`);
const NODES = [...level(0), ...level(1), "0 0 2"];
const [PRISM, HEXAHEDRON, TETRAHEDRON] = ["6 0 1 2 3 6 7 8", "5 0 4 1 3 5 9 6 8 10", "4 0 6 7 8 11"];
const [OF_PRISM, OF_CAP] = [3 + Math.SQRT2, (1 + Math.sqrt(3)) / 2];

it.each([
  ["alone", [PRISM], 1 / 2, OF_PRISM],
  ["left-handed", ["6 0 1 3 2 6 8 7"], 1 / 2, OF_PRISM],
  ["beside a hexahedron", [PRISM, HEXAHEDRON], 3 / 2, OF_PRISM + 4],
  ["under a tetrahedron", [PRISM, TETRAHEDRON], 2 / 3, OF_PRISM + OF_CAP],
  ["with both", [TETRAHEDRON, HEXAHEDRON, PRISM], 5 / 3, OF_PRISM + OF_CAP + 4],
])("a prism is read %s", (_, elements, volume, area) =>
  expect(measured(meshText(NODES, elements))).toMatchObject({
    volume: expect.closeTo(volume, 12),
    area: expect.closeTo(area, 12),
  }),
);

describe("curved prisms", () => {
  needsGmsh();
  const DISC = `Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMin = 0.8;
    ends[] = Extrude {0, 0, 0.5} { Surface{1}; Layers{1}; Recombine; };`;
  const SECTOR = `Rectangle(1) = {0, 0, 0, 1, 1}; Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
    Extrude {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Surface{1}; Layers{3}; Recombine; }`;

  it.each([
    ["of order 3", DISC, 3, Math.PI / 2],
    ["that are incomplete", `${DISC} Mesh.SecondOrderIncomplete = 1;`, 2, Math.PI / 2],
    ["under tetrahedra", `${DISC} Extrude {0, 0, 0.5} { Surface{ends[0]}; }`, 2, Math.PI],
    ["at the axis of revolved hexahedra", SECTOR, 2, Math.PI / 4],
  ])("%s keep their shape", (_, model, order, volume) => {
    const file = maker(scratch)("made.msh", `${model} Mesh 3; SetOrder ${order};`);
    expect(Math.abs(measured(readFileSync(file)).volume / volume - 1)).toBeLessThan(1e-3);
  });
});
