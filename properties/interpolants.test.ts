import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  curvedPatches,
  dualFunctionals,
  fieldFrom,
  globalInterpolant,
  hybridBasis,
  hybridInterpolant,
  lagrangeInterpolant,
  nodalInterpolant,
  nurbsBasis,
  nurbsInterpolant,
  nurbsProjection,
  unknownsOf,
} from "../stages/basis/index.js";
import { interpolationError, observedRate } from "../stages/error-estimation/index.js";
import { bezierSpace, bump, cornerEnds } from "../stages/geometry/index.js";
import { cellFunctions, combine, enhancedCells, locator, mapPoint } from "../stages/hybrid-mesh/index.js";
import { bSplinesAt, entries, orThrow, product, range, sum, triple } from "../stages/numerics/index.js";
import { expectClose, inner, scatter } from "../test/support/close.js";
import { meshOf, refined } from "../test/support/spine.js";
import { fewer, meshLaw, specimen } from "./generators/meshes.js";
import { hundredths, noise, patch, splineSpace } from "./generators/splines.js";

const on = (mesh, interpolant, options) => orThrow(interpolant(options)(hybridBasis()(mesh)));
const somewhere = (n) => triple((axis) => 0.5 + 0.45 * scatter(3 * n + axis));
const flat = ({ value, slopes }) => [value, ...slopes];
const SMOOTH = "sin(x + 2*y) * exp(z/2)";
const smooth = ([x, y, z]) => Math.sin(x + 2 * y) * Math.exp(z / 2);

/** A function given cell by cell, as a function of the position. */
function inSpace(mesh, cellwise) {
  const locate = locator(mesh);
  return (x, y, z) => {
    const { cell, point } = locate([x, y, z]);
    return cellwise(cell, point).value;
  };
}

describe("the spline projections (3.1), (3.3)", () => {
  it("the dual functionals give λᵢ(Bⱼ) = δᵢⱼ, and read only the support of Bᵢ", () =>
    fc.assert(
      fc.property(splineSpace(), (space) => {
        const { points, rows } = orThrow(dualFunctionals(space));
        const splines = points.map((t) => bSplinesAt(space, t));
        rows.forEach(({ first, values }, i) => {
          const applied = (j) =>
            inner(
              values,
              splines.slice(first).map((at) => at.values[j - at.first] ?? 0),
            );
          expectClose(
            rows.map((_, j) => applied(j)),
            rows.map((_, j) => +(i === j)),
            1e-9,
          );
          expect(points[first]).toBeGreaterThan(space.knots[i]);
          expect(points[first + values.length - 1]).toBeLessThan(space.knots[i + space.degree + 1]);
        });
      }),
    ));

  it("Π(Wv)/W reproduces every NURBS function", () =>
    fc.assert(
      fc.property(patch({ maxSpans: 2 }), noise, (shape, coefficient) => {
        const coefficients = range(shape.weights.size).map(coefficient);
        const basis = nurbsBasis(shape);
        const v = (at) => inner(coefficients, entries(orThrow(basis(at))));
        expectClose(entries(orThrow(nurbsProjection(v)(shape))), coefficients, 1e-8, 1);
      }),
    ));
});

meshLaw(
  "Π₁ keeps the vertex values, Π_N the constants, and the nodal interpolant the linear fields (§3.1)",
  (mesh, seed) => {
    const lagrange = on(mesh, lagrangeInterpolant, { of: SMOOTH });
    const nodal = on(mesh, nodalInterpolant, { of: "1 + x - k*y + 3*z", parameters: { k: 2 } });
    const constant = on(mesh, globalInterpolant, { of: 3, zeta: 0 });
    enhancedCells(mesh).forEach((cell, n) => {
      const [corner, point] = [cornerEnds((seed + n) % 8), somewhere(seed + n)];
      const [x, y, z] = mapPoint(mesh, cell, point).position;
      expectClose(
        [
          lagrange.onLayer(cell, corner).value,
          nodal.onLayer(cell, point).value,
          ...flat(constant.onLayer(cell, point)),
        ],
        [smooth(mapPoint(mesh, cell, corner).position), 1 + x - 2 * y + 3 * z, 3, 0, 0, 0],
        1e-9,
      );
    });
  },
  { divisions: [2], share: 0.1 },
);

describe("the interpolants (§3.1)", () => {
  it.each(["the paper's bump", "six curved sides", "a lone curved edge", "a pipe"])(
    "the nodal interpolant reproduces the discrete space, on %s",
    (name) => {
      const basis = hybridBasis()(specimen(name, 2));
      const field = fieldFrom(basis, scatter);
      const of = inSpace(basis.mesh, (cell, point) =>
        combine(cellFunctions(basis.mesh, cell, point), entries(field)),
      );
      const { coefficients } = orThrow(nodalInterpolant({ of })(basis));
      expectClose(entries(unknownsOf(basis, coefficients)), range(basis.dofs).map(scatter), 1e-8);
    },
  );

  it.each([
    ["the paper's bump", 3],
    ["a cylinder", 2],
  ])("Π_N is a projection (3.5), on %s", (name, divisions) => {
    const mesh = specimen(name, divisions);
    const once = on(mesh, nurbsInterpolant, { of: SMOOTH });
    const twice = on(mesh, nurbsInterpolant, { of: inSpace(mesh, once.onLayer) });
    enhancedCells(mesh).forEach((cell, n) =>
      expectClose(flat(twice.onLayer(cell, somewhere(n))), flat(once.onLayer(cell, somewhere(n))), 1e-8),
    );
  });

  it("Π_N is stable, however fast the function oscillates and however fine the mesh (Lemma 3)", () => {
    // |Πv| ≤ max |λᵢ(v)|, so the norms of the functionals along the three axes bound it.
    const normOf = (space) =>
      Math.max(...orThrow(dualFunctionals(space)).rows.map(({ values }) => sum(values.map(Math.abs))));
    const boundAt = (n) => {
      const [top] = curvedPatches(refined(orThrow(bump({ curvature: 0 })), n));
      return product([...top.spaces, bezierSpace(1)].map(normOf));
    };
    expect(boundAt(64)).toBeCloseTo(boundAt(8), 8);
    fc.assert(
      fc.property(hundredths(-4, 4), fc.integer({ min: 1, max: 200 }), (curvature, k) => {
        const mesh = meshOf(orThrow(bump({ curvature })), 2);
        const size = (of) => orThrow(interpolationError({ exact: 0 })(on(mesh, nurbsInterpolant, { of }))).l2;
        // This function is ±1 everywhere, so its norm is the constant's.
        expect(size(`sin(${k} * (x + 2*y + 3*z)) < 0 ? -1 : 1`)).toBeLessThan(boundAt(2) * size(1));
      }),
      fewer(0.3),
    );
  });

  it("Π₂ blends Π_N and Π₁ by ζ̃, and Π_h is Π₁ inside and Π₂ on the layer", () => {
    const mesh = specimen("the paper's bump", 2);
    const [nurbs, lagrange] = [nurbsInterpolant, lagrangeInterpolant].map((make) =>
      on(mesh, make, { of: SMOOTH }),
    );
    fc.assert(
      fc.property(hundredths(0, 1), fc.nat(99), (zeta, n) => {
        const [hybrid, global] = [hybridInterpolant, globalInterpolant].map((make) =>
          on(mesh, make, { of: SMOOTH, zeta }),
        );
        const [a, b, ...blends] = [nurbs, lagrange, hybrid, global].map(({ onLayer }) =>
          flat(onLayer(enhancedCells(mesh)[n % 4], somewhere(n))),
        );
        for (const blend of blends)
          expectClose(
            blend,
            a.map((_, i) => ((1 - zeta) * a[i] + 2 * zeta * b[i]) / (1 + zeta)),
          );
        expect([hybrid.coefficients, global.coefficients]).toEqual([undefined, lagrange.coefficients]);
      }),
      fewer(0.5),
    );
  });

  const ratesOf = (meshAt, interpolant, options, divisions) => {
    const errors = divisions.map((n) => orThrow(interpolationError()(on(meshAt(n), interpolant, options))));
    return ["l2", "h1"].map((norm) =>
      observedRate(
        errors.map((each) => each[norm]),
        divisions,
      ),
    );
  };

  // The layer's volume falls as h too, which adds a half to the rates on it, if v's second derivatives
  // are the same however near the top it lies.
  it.each([
    ["Π₁ converges as h² and h", lagrangeInterpolant, 0],
    ["Π_N converges as h² and h (Proposition 1)", nurbsInterpolant, 0.5],
    ["Π₂ converges as h² and h (Lemmas 4 and 5)", hybridInterpolant, 0.5],
    ["Π_h converges as h² and h (Corollaries 1 and 2)", globalInterpolant, 0],
    ["the nodal interpolant converges as h² and h", nodalInterpolant, 0],
  ])("%s", (_, interpolant, gain) =>
    fc.assert(
      fc.property(hundredths(-2, 2), hundredths(0.5, 1.5), hundredths(0.2, 0.8), (curvature, k, zeta) => {
        const meshAt = (n) => meshOf(orThrow(bump({ curvature })), n);
        const [l2, h1] = ratesOf(
          meshAt,
          interpolant,
          { of: "k*z^2 + sin(x + k*y)/4", parameters: { k }, zeta },
          [6, 12],
        );
        expect(l2).toBeGreaterThan(1.8 + gain);
        expect(h1).toBeGreaterThan(0.9 + gain);
      }),
      fewer(0.1),
    ),
  );

  it.each(["six curved sides", "a lone curved edge"])(
    "Π_h converges where the paper has no cell: %s",
    (name) => {
      const [l2, h1] = ratesOf(
        (n) => specimen(name, n),
        globalInterpolant,
        { of: "x^2 + y^2 + z^2" },
        [2, 4],
      );
      expect(l2).toBeGreaterThan(1.5);
      expect(h1).toBeGreaterThan(0.85);
    },
  );
});
