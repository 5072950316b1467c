import { describe, expect, it } from "vitest";
import { readGeometry } from "../../src/formats/index.js";
import { describeSolid } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { brick } from "../geometry/surfaces.js";
import { errorOf } from "../support/results.js";
import { geopdesText } from "./writers.js";

const bricks = geopdesText([0, 1, 2, 3].map((x) => brick([x, 0, 0]))).replace("3 3 4 0 0", "3 3 4 0 2");
const TEXT = `${bricks}SUBDOMAIN 1\n2 3\nSUBDOMAIN 2\n1\n`;
const regionsOf = (selection) =>
  describeSolid(orThrow(readGeometry(TEXT, selection))).regions?.map(({ name, volume }) => [
    name,
    Math.round(volume),
  ]);

describe("GeoPDEs' subdomains", () => {
  it("are regions only if they are asked for", () => {
    expect(regionsOf({})).toBeUndefined();
    expect(regionsOf({ solid: "all" })).toEqual([
      ["subdomain1", 2],
      ["subdomain2", 1],
      ["solid3", 1],
    ]);
    expect(regionsOf({ solid: ["subdomain2", 3] })).toEqual([
      ["subdomain2", 1],
      ["solid3", 1],
    ]);
  });

  it("must exist, as must their patches", () => {
    expect(errorOf(readGeometry(TEXT, { solid: "subdomian1" })).message).toMatch(/Did you mean "subdomain1"/);
    expect(errorOf(readGeometry(TEXT.replace(/2 3\nSUB/, "2 9\nSUB"), { solid: "all" })).message).toMatch(
      /patch 9/,
    );
  });
});
