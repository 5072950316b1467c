import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  bezierMesh,
  controlMesh,
  grevilleMesh,
  interpolateAtGreville,
  nurbsBasis,
  surfaceMap,
  transformationMatrix,
  transformedBasis,
  transformedControlPoints,
} from "../stages/basis/index.js";
import { bSplinesAt, entries, grevillePoints, orThrow, range, sum } from "../stages/numerics/index.js";
import { expectClose, inner } from "../test/support/close.js";
import { noise, parameter, patch, splineSpace } from "./generators/splines.js";

const surface = patch({ maxSpans: 3 });
const place = fc.tuple(parameter, parameter);
const valuesOf = (basis, at) => entries(orThrow(basis(at)));
const pointAt = (shape, at) => orThrow(surfaceMap(shape)(at)).point;
const nodesOf = ({ parameters: [us, vs] }) => us.flatMap((u) => vs.map((v) => [u, v]));
const combined = (values, points) => range(3).map((c) => inner(values, entries(points.pick(null, null, c))));

describe("the meshes of a patch (§2.1.3)", () => {
  it("the Greville points decompose the identity (2.3)", () =>
    fc.assert(
      fc.property(splineSpace(), parameter, (space, t) => {
        const { first, values } = bSplinesAt(space, t);
        expect(inner(values, grevillePoints(space).slice(first))).toBeCloseTo(t, 12);
      }),
    ));

  it("the Bézier and Greville meshes are the images of the distinct knots and of the Greville points (2.4)", () =>
    fc.assert(
      fc.property(surface, (shape) => {
        const [bezier, greville] = [bezierMesh(shape), grevilleMesh(shape)];
        expect(bezier.parameters).toEqual(shape.spaces.map(({ knots }) => [...new Set(knots)]));
        expect(greville.parameters).toEqual(shape.spaces.map(grevillePoints));
        for (const mesh of [bezier, greville])
          expectClose(
            entries(mesh.points),
            nodesOf(mesh).flatMap((at) => pointAt(shape, at)),
          );
      }),
    ));

  it("the control mesh joins the control points bilinearly over the Greville mesh (2.5)", () =>
    fc.assert(
      fc.property(surface, place, (shape, [s, t]) => {
        const mesh = controlMesh(shape);
        expectClose(
          nodesOf(mesh).flatMap((at) => orThrow(mesh.at(at))),
          entries(shape.points),
        );
        const [us, vs] = mesh.parameters;
        const hats = [(1 - s) * (1 - t), (1 - s) * t, s * (1 - t), s * t];
        expectClose(
          orThrow(mesh.at([s * us[1], t * vs[1]])),
          combined(hats, mesh.points.hi(2, 2, 3)),
          1e-11,
          1,
        );
      }),
    ));
});

describe("the transformed basis (§2.2.2, §2.3.1)", () => {
  it("R and R̂ are partitions of unity, up to the ends of the knots (Lemma 1)", () =>
    fc.assert(
      fc.property(surface, place, (shape, [u, v]) => {
        for (const basis of [nurbsBasis(shape), transformedBasis(shape)])
          for (const at of [
            [u, v],
            [0, v],
            [u, 1],
            [1, 0],
          ])
            expect(sum([...valuesOf(basis, at)])).toBeCloseTo(1, 11);
      }),
    ));

  it("R̂ is 1 at its own Greville point and 0 at the others", () =>
    fc.assert(
      fc.property(surface, (shape) => {
        const basis = transformedBasis(shape);
        const nodes = nodesOf(grevilleMesh(shape));
        nodes.forEach((at, j) =>
          expectClose(
            valuesOf(basis, at),
            nodes.map((_, i) => +(i === j)),
            1e-9,
          ),
        );
      }),
    ));

  it("T holds R at the Greville points, and takes R̂ to R", () =>
    fc.assert(
      fc.property(surface, place, fc.nat(), (shape, at, pick) => {
        const T = transformationMatrix(shape);
        const nodes = nodesOf(grevilleMesh(shape));
        const j = pick % nodes.length;
        expectClose(entries(T.pick(null, j)), valuesOf(nurbsBasis(shape), nodes[j]));
        const transformed = valuesOf(transformedBasis(shape), at);
        const mapped = nodes.map((_, i) => inner(entries(T.pick(i, null)), transformed));
        expectClose(mapped, valuesOf(nurbsBasis(shape), at), 1e-9);
      }),
    ));

  it("Ĉ = TᵀC lies on the surface, and with R̂ gives the same surface (2.11)", () =>
    fc.assert(
      fc.property(surface, place, (shape, at) => {
        const [T, moved] = [transformationMatrix(shape), transformedControlPoints(shape)];
        const nodes = nodesOf(grevilleMesh(shape));
        expectClose(
          entries(moved),
          nodes.flatMap((_, j) => combined(entries(T.pick(null, j)), shape.points)),
        );
        expectClose(
          entries(moved),
          nodes.flatMap((node) => pointAt(shape, node)),
        );
        expectClose(combined(valuesOf(nurbsBasis(shape), at), shape.points), pointAt(shape, at), 1e-11, 1);
        expectClose(combined(valuesOf(transformedBasis(shape), at), moved), pointAt(shape, at), 1e-9, 1);
      }),
    ));

  it("Greville interpolation in R is the sum of the nodal values times R̂", () =>
    fc.assert(
      fc.property(surface, noise, place, (shape, datum, at) => {
        const data = range(shape.weights.size).map(datum);
        const inR = inner(entries(interpolateAtGreville(shape, data)), valuesOf(nurbsBasis(shape), at));
        expect(inR).toBeCloseTo(inner(data, valuesOf(transformedBasis(shape), at)), 8);
      }),
    ));
});
