import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bezierSpace } from "../stages/geometry/index.js";
import {
  breaksOf,
  bSplinesAt,
  entries,
  gaussLegendre,
  grevillePoints,
  orThrow,
  product,
  range,
  sum,
} from "../stages/numerics/index.js";
import { blendedRule, gaussRule, grevilleRule } from "../stages/quadrature/index.js";
import { inner } from "../test/support/close.js";
import { noise, splineSpace } from "./generators/splines.js";

const onLine = ({ points, weights }, f) => inner(weights, points.map(f));
const degree = fc.integer({ min: 1, max: 4 });
const side = fc.nat(5);

/** By how much a rule misses the integral of ξ₀^a · ξ₁^b · ξ₂^c. */
const miss = ({ points, weights }, powers) =>
  Math.abs(
    sum([...entries(weights)].map((w, q) => w * product(powers.map((n, axis) => points.get(q, axis) ** n)))) -
      1 / product(powers.map((n) => n + 1)),
  );

/** A list for a side's (u, v) and the axis across it, in the order of the cell's axes. */
const inCell = (curved, [u, v, across]) => [u, v].toSpliced(curved >> 1, 0, across);
const shapeOf = (curved, p, q, divisions = 16) => ({
  degrees: inCell(curved, [p, q, 1]),
  rational: [false, false, false],
  curvedSides: [curved],
  loneEdges: 0,
  divisions,
});

describe("Gauss rules (§2.4)", () => {
  it("n points are exact to degree 2n − 1, and not at 2n", () =>
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 8 }), (n) => {
        const error = (k) => Math.abs(onLine(gaussLegendre(n), (t) => t ** k) - 1 / (k + 1));
        expect(Math.max(...range(2 * n).map(error))).toBeLessThan(1e-14);
        expect(error(2 * n)).toBeGreaterThan(1e-10);
      }),
    ));

  it("on a fine mesh's enhanced cell they are exact for products of its functions, and not two degrees beyond", () =>
    fc.assert(
      fc.property(side, degree, degree, (curved, p, q) => {
        const shape = shapeOf(curved, p, q);
        const [cell, face] = [gaussRule().onCell(shape), gaussRule().onSide(shape, curved)].map(orThrow);
        expect(miss(cell, inCell(curved, [2 * p + 1, 2 * q + 1, 3]))).toBeLessThan(1e-14);
        expect(miss(face, inCell(curved, [2 * p + 1, 2 * q + 1, 0]))).toBeLessThan(1e-14);
        for (const beyond of [
          [2 * p + 2, 0, 0],
          [0, 2 * q + 2, 0],
          [0, 0, 4],
        ])
          expect(miss(cell, inCell(curved, beyond))).toBeGreaterThan(1e-7);
      }),
    ));

  it("on a coarse mesh they are exact for the patch test's integrand, of degree 3p − 1", () =>
    fc.assert(
      fc.property(side, degree, degree, fc.integer({ min: 1, max: 10 }), (curved, p, q, divisions) => {
        const rule = orThrow(gaussRule().onCell(shapeOf(curved, p, q, divisions)));
        expect(miss(rule, inCell(curved, [3 * p - 1, 3 * q - 1, 2]))).toBeLessThan(1e-14);
      }),
    ));
});

describe("the Greville rule (2.16)", () => {
  it("integrates every spline of its space, for any degree and knots", () =>
    fc.assert(
      fc.property(splineSpace({ maxDegree: 6, maxSpans: 6 }), noise, (space, coefficient) => {
        const spline = (t) => {
          const { first, values } = bSplinesAt(space, t);
          return sum(values.map((value, r) => value * coefficient(first + r)));
        };
        const breaks = breaksOf(space);
        const bySpan = breaks
          .slice(1)
          .map(
            (end, i) =>
              (end - breaks[i]) * onLine(gaussLegendre(4), (t) => spline(end + t * (breaks[i] - end))),
          );
        const rule = orThrow(grevilleRule(space));
        expect(rule.points).toEqual(grevillePoints(space));
        expect(onLine(rule, spline)).toBeCloseTo(sum(bySpan), 10);
      }),
    ));

  it("on one span is not exact at the next even degree", () =>
    fc.assert(
      fc.property(degree, (p) => {
        const beyond = p + 2 - (p % 2);
        const found = onLine(orThrow(grevilleRule(bezierSpace(p))), (t) => t ** beyond);
        expect(Math.abs(found - 1 / (beyond + 1))).toBeGreaterThan(1e-4);
      }),
    ));
});

describe("the blended rules (2.19)–(2.22)", () => {
  /** The rule with the curved side's own (α, β, ζ) as coordinates. */
  const upright = (from, curved, p, q) => {
    const { points, weights } = orThrow(blendedRule(from).onCell(shapeOf(curved, p, q)));
    const axes = [...range(3).toSpliced(curved >> 1, 1), curved >> 1];
    const at = (n) => axes.map((axis, m) => Math.abs(points.get(n, axis) - (m === 2 ? curved & 1 : 0)));
    return (f) => sum([...entries(weights)].map((weight, n) => weight * f(...at(n))));
  };
  const worstMoment = (integrate, p, q) => {
    const misses = (most, blend) =>
      range(most[0] + 1).flatMap((i) =>
        range(most[1] + 1).map(
          (j) => integrate((a, b, z) => a ** i * b ** j * blend(z)) - 0.5 / (i + 1) / (j + 1),
        ),
      );
    return Math.max(...[...misses([p, q], (z) => 1 - z), ...misses([1, 1], (z) => z)].map(Math.abs));
  };

  it("from four Gauss points is exact on the element's space, whichever side is curved (Remark 5)", () =>
    fc.assert(
      fc.property(
        side,
        degree,
        degree,
        (curved, p, q) => void expect(worstMoment(upright(4, curved, p, q), p, q)).toBeLessThan(1e-11),
      ),
    ));

  it("from four Gauss points is not exact on products of gradients (Remark 4)", () =>
    fc.assert(
      fc.property(
        side,
        degree,
        degree,
        (curved, p, q) =>
          void expect(Math.abs(upright(4, curved, p, q)((_a, _b, z) => z * z) - 1 / 3)).toBeGreaterThan(1e-4),
      ),
    ));

  it("from one Gauss point is not exact even on the element's space", () =>
    fc.assert(
      fc.property(
        side,
        degree,
        degree,
        (curved, p, q) => void expect(worstMoment(upright(1, curved, p, q), p, q)).toBeGreaterThan(1e-3),
      ),
    ));

  it("take the Greville rule on the curved face, which is exact to the face's degrees (2.24)", () =>
    fc.assert(
      fc.property(side, degree, degree, (curved, p, q) => {
        const rule = orThrow(blendedRule(4).onSide(shapeOf(curved, p, q), curved));
        expect(miss(rule, inCell(curved, [p, q, 0]))).toBeLessThan(1e-14);
        expect(miss(rule, inCell(curved, [p + 2, 0, 0]))).toBeGreaterThan(1e-4);
      }),
    ));
});
