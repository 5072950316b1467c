import * as E from "fp-ts/lib/Either.js";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { specimen } from "../../properties/generators/meshes.js";
import { hybridBasis, hybridElement } from "../../stages/basis/index.js";
import { bezierSpace, bump } from "../../stages/geometry/index.js";
import { dot, entries, gaussLegendre, orThrow, view } from "../../stages/numerics/index.js";
import {
  blendedCellRule,
  blendedRule,
  gaussRule,
  grevilleRule,
  productRule,
  quadrature,
} from "../../stages/quadrature/index.js";
import { solve } from "../../stages/solve/index.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { boxMesh, discretised, meshOf, systemOf } from "../support/spine.js";

const bumpMesh = () => specimen("the paper's bump", 2);
const refusal = (place, words) => ({ _tag: "InvalidInput", place, message: expect.stringMatching(words) });
const failure = (rule, mesh = bumpMesh()) => errorOf(quadrature(rule)(hybridBasis()(mesh)));

describe("Gauss rules", () => {
  it.each([
    [11, true, 0, [3, 5, 2]],
    [11, false, 2, [5, 7, 4]],
    [10, false, 0, [3, 6, 2]],
    [10, true, 0, [4, 6, 2]],
    [2, true, 0, [8, 6, 2]],
  ])("at %i divisions, rational: %s, with %i extra, have %j points", (divisions, rational, extra, counts) => {
    const shape = { degrees: [2, 4, 1], rational: [rational, false, false], divisions };
    const { points } = orThrow(gaussRule(extra).onCell(shape));
    expect([0, 1, 2].map((axis) => new Set(entries(points.pick(null, axis))).size)).toEqual(counts);
  });

  it("are the default, and have nothing to report", () =>
    expect(discretised(bumpMesh())).toMatchObject({ positive: true, fits: [], warnings: [] }));
});

describe("the Greville rule", () => {
  it("is Simpson's on a quadratic span, on any interval", () => {
    const { points, weights } = orThrow(grevilleRule({ degree: 2, knots: [-1, -1, -1, 1, 1, 1] }));
    expectClose([...points, ...weights], [-1, 0, 1, 1 / 3, 4 / 3, 1 / 3]);
  });

  it.each([
    [0, [0, 1], "degree", /0 is not a whole number of at least 1/],
    [1.5, [0, 0, 1, 1], "degree", /1.5 is not/],
    [1, [0, 0, NaN, 1, 1], "knots", /finite/],
    [1, [0, 0, 0.6, 0.4, 1, 1], "knots", /do not decrease/],
    [1, [-1, 0, 1, 1], "knots", /not open: give the first and the last 2 times/],
    [1, [0, 0, 1, 2], "knots", /not open/],
    [1, [0, 0, 0], "knots", /not open/],
    [1, [0, 0, 0.5, 0.5, 1, 1], "knots", /0.5 is repeated so often that two Greville points coincide/],
    [1, [0, 0, 0, 1, 1], "knots", /0 is repeated/],
    [1, [0, 0, 1, 1, 1], "knots", /1 is repeated/],
  ])("refuses degree %d over %j", (degree, knots, place, words) =>
    expect(errorOf(grevilleRule({ degree, knots }))).toMatchObject(refusal(place, words)),
  );

  it("has a negative weight at degree 8, where the blended rules do not apply", () => {
    expect(Math.min(...orThrow(grevilleRule(bezierSpace(8))).weights)).toBeLessThan(0);
    expect(errorOf(blendedCellRule([2, 8], 4))).toMatchObject(refusal("quadrature", /2 and 8 .* negative/));
  });
});

describe("the blended rules", () => {
  it("put their points where the paper's formula does", () => {
    // On [−1, 1]³, the corner (−1, −1, −1) with weights 1/3, and the Gauss point (0, 0, 1) with weight 4.
    const [x, z] = [-1 / 3 / (2 + 1 / 3), (4 - 1 / 9) / (4 + 1 / 9)];
    const { points } = orThrow(blendedCellRule([2, 2], 1));
    expectClose(
      entries(points.pick(0)),
      [x, x, z].map((t) => (t + 1) / 2),
    );
  });

  // The figures are an independent NumPy model's.
  it.each([
    ["blended", [13, 36], 13, "0.000", "-0.20", "-0.048"],
    ["blended-1", [13, 9], 9, "0.029", "-45", "-8.8"],
  ])(
    "%s has the known diagnostics, and an indefinite stiffness",
    (name, size, rank, residual, weight, least) => {
      const { fits, positive, basis, enhanced } = discretised(
        meshOf(orThrow(bump({ curvature: 0 })), 1),
        name,
      );
      expect([positive, fits]).toMatchObject([false, [{ size, rank }]]);
      expect([fits[0].residual.toFixed(3), fits[0].leastWeight.toPrecision(2)]).toEqual([residual, weight]);

      const [cell] = enhanced.cells;
      const { points, weights } = enhanced.ruleOf(cell);
      const element = orThrow(hybridElement(cell)(basis));
      const stiffness = Matrix.zeros(13, 13);
      entries(weights).forEach((w, q) => {
        const { gradients } = orThrow(element.at([...entries(points.pick(q))]));
        stiffness.add(gradients.map((a) => gradients.map((b) => w * dot(a, b))));
      });
      const { realEigenvalues } = new EigenvalueDecomposition(stiffness, { assumeSymmetric: true });
      expect(Math.min(...realEigenvalues).toPrecision(2)).toBe(least);
    },
  );

  it.each([
    [
      "blended",
      /13 × 36 .* rank 13, residual \d\.\de-1\d and least weight -0.20\. .*not exact on gradients, and a negative.*gauss/,
    ],
    ["blended-1", /13 × 9 .* rank 9, residual 2.9e-2 and least weight -45\. The system has no solution/],
  ])("a solve with %s reports them once", (name, words) => {
    const system = systemOf(bumpMesh(), { source: 1, boundary: [{ on: "all", dirichlet: 0 }] }, name);
    expect(system.definite).toBe(false);
    expect(orThrow(solve()(system)).warnings).toEqual([expect.stringMatching(words)]);
  });

  it("blame no weight where all are positive", () => {
    const bilinear = { ...gaussRule(), onCell: () => blendedCellRule([1, 1], 4) };
    expect(discretised(bumpMesh(), bilinear).warnings).toEqual([
      expect.stringMatching(/on gradients: gauss/),
    ]);
  });

  it("leave flat faces to Gauss", () => {
    const shape = { degrees: [2, 2, 1], rational: [], curvedSides: [5], loneEdges: 0, divisions: 4 };
    expect(blendedRule(4).onSide(shape, 0)).toEqual(gaussRule().onSide(shape, 0));
  });

  it("say where they do not apply", () => {
    expect(failure("blended", specimen("six curved sides", 2))).toMatchObject(
      refusal("quadrature", /one curved face, .* 3 curved faces and 0 other curved edges: use gauss/),
    );
    expect(failure("blended", specimen("a lone curved edge", 2)).message).toMatch(
      /0 curved faces and 1 other/,
    );
    const oneOfEach = { degrees: [2, 2, 2], curvedSides: [5], loneEdges: 1 };
    expect(errorOf(blendedRule(4).onCell(oneOfEach)).message).toMatch(/1 curved faces and 1 other/);
    expect(errorOf(blendedCellRule([2, 2], 9))).toMatchObject(refusal("quadrature", /1 or 4 .* not 9/));
    expect(discretised(boxMesh(1), "blended").warnings).toEqual([
      expect.stringMatching(/blended .* has none/),
    ]);
    for (const rule of ["gauss", gaussRule()]) expect(discretised(boxMesh(1), rule).warnings).toEqual([]);
  });
});

describe("a user's rule", () => {
  const line = (points, weights) => productRule(() => ({ points, weights }));

  it("is used as given, and its negative weights are noticed", () => {
    const { enhanced, positive } = discretised(bumpMesh(), line([0, 1], [0.5, 0.5]));
    expect([enhanced.ruleOf(enhanced.cells[0]).weights.size, positive]).toEqual([8, true]);
    const onSides = { ...gaussRule(), onSide: line([0, 0.5, 1], [1, -1, 1]).onSide };
    expect(discretised(bumpMesh(), onSides).positive).toBe(false);
  });

  it.each([
    ["simpson", /"simpson" is not one of gauss, blended, blended-1/],
    ["toString", /is not one of/],
    [gaussRule(-1), /-1 extra points: give a whole number/],
    [gaussRule(0.5), /0.5 extra points/],
    [null, /nor a rule with onCell and onSide/],
    [{ onCell: gaussRule().onCell }, /nor a rule/],
    [line([-0.5, 0.5], [0.5, 0.5]), /for a cell has a point with the coordinate -0.5/],
    [line([1.5], [1]), /coordinate 1.5/],
    [line([NaN], [1]), /coordinate NaN/],
    [line([0.25, 0.75], [1, 1]), /sum to 8: scale/],
    [line([0.5], [0.5]), /sum to 0.125/],
    [
      { ...gaussRule(), onSide: productRule(() => gaussLegendre(2)).onCell },
      /side 0 .* coordinate 0 must be 0/,
    ],
    [
      { ...gaussRule(), onCell: () => E.right({ points: view([0, 0]), weights: view([1]) }) },
      /1 weights .* \[2\]/,
    ],
  ])("is refused with the reason: case %#", (rule, words) =>
    expect(failure(rule)).toMatchObject(refusal("quadrature", words)),
  );
});
