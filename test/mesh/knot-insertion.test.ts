import { describe, expect, it } from "vitest";
import { box, bump } from "../../stages/geometry/index.js";
import { bytesToSolve, insertKnots, mostDivisions } from "../../stages/knot-insertion/index.js";
import { ADDRESSABLE_BYTES, orThrow, Workspace } from "../../stages/numerics/index.js";
import { solve } from "../../stages/solve/index.js";
import { SPECIMENS } from "../../properties/generators/meshes.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { meshOf, refined, systemOf } from "../support/spine.js";

const cube = () => orThrow(box({ size: [1, 1, 1] }));

describe("knot insertion", () => {
  it("cuts each coarse cell evenly", () => {
    const coarse = SPECIMENS["an uneven box"]();
    const solid = refined(coarse, 2);
    expectClose(
      solid.blocks[0].breaks.flat(),
      [0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 0, 0.5, 1, 0, 0.35, 0.7, 0.85, 1],
    );
    expect(solid.coarse).toBe(coarse);
  });

  it("refines the enhanced sides and edges alone, with simple knots", () => {
    const coarse = orThrow(bump({ curvature: 1 }));
    const [[before], [after]] = [coarse.blocks, refined(coarse, 2).blocks];
    const knots = [0, 0, 0, 0.5, 1, 1, 1];
    expect(after.sides[5].patch.spaces).toEqual([
      { degree: 2, knots },
      { degree: 2, knots },
    ]);
    expect(after.edges[2].curve.spaces).toEqual([{ degree: 2, knots }]);
    for (const parts of ["sides", "edges"])
      expect(after[parts].map((part, n) => part !== before[parts][n])).toEqual(
        before[parts].map((part) => part.enhanced),
      );
  });

  it.each([0, -2, 2.5, NaN])("refuses %s divisions", (divisions) =>
    expect(errorOf(insertKnots({ divisions })(cube()))).toEqual({
      _tag: "InvalidInput",
      place: "mesh.divisions",
      value: divisions,
      message: `${divisions} is not a whole number of at least 1`,
    }),
  );
});

describe("a mesh that is too large", () => {
  it("is refused with the most divisions that fit", () => {
    const error = errorOf(insertKnots({ divisions: 1000 })(cube()));
    expect(error).toMatchObject({ _tag: "TooLarge", place: "mesh.divisions", limit: ADDRESSABLE_BYTES });
    expect(error.message).toMatch(/^1000 divisions need about \d{3} GiB of memory, and the limit is 4 GiB/);
    expect(error.message).toContain(`at most ${error.fitting} divisions would fit`);
    expect(insertKnots({ divisions: error.fitting })(cube())._tag).toBe("Right");
    expect(insertKnots({ divisions: error.fitting + 1 })(cube())._tag).toBe("Left");
  });

  it("is one byte above the limit", () => {
    const memoryLimit = bytesToSolve(cube(), 7);
    expect([0, 1].map((less) => mostDivisions(cube(), { memoryLimit: memoryLimit - less }))).toEqual([7, 6]);
    expect(insertKnots({ divisions: 7, memoryLimit })(cube())._tag).toBe("Right");
  });

  it("at any divisions needs fewer coarse cells", () =>
    expect(errorOf(insertKnots({ divisions: 1, memoryLimit: 100 })(cube()))).toMatchObject({
      fitting: 0,
      message: expect.stringContaining("the solid needs fewer coarse cells"),
    }));

  it("comes sooner with convection", () =>
    expect(mostDivisions(cube(), { convection: true })).toBeLessThan(mostDivisions(cube())));

  it.each([
    ["an uneven box", 14],
    ["six curved sides", 11],
  ])("is known from an estimate that is within a factor of two of what %s takes", (kind, divisions) => {
    let peak = 0;
    const workspace = new Workspace(false);
    const engine = {
      workspace,
      onProgress: ({ phase }) => phase === "solve" && (peak = Math.max(peak, workspace.top)),
    };
    const solid = SPECIMENS[kind]();
    orThrow(
      solve({ engine, tolerance: 0.1 })(
        systemOf(meshOf(solid, divisions), { source: 1, reaction: 1, engine }),
      ),
    );
    expect(Math.abs(Math.log2(bytesToSolve(solid, divisions) / peak))).toBeLessThan(1);
  });
});
