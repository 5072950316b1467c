import { describe, expect, it } from "vitest";
import { dentedCube, pillow, specimen } from "../../properties/generators/meshes.js";
import {
  controlMesh,
  curvedPatches,
  dualFunctionals,
  fullyEnhancedElement,
  globalInterpolant,
  hybridBasis,
  hybridElement,
  hybridInterpolant,
  lagrangeInterpolant,
  nodalInterpolant,
  nurbsInterpolant,
  surfaceMap,
  transformedBasis,
  unknownsOf,
} from "../../stages/basis/index.js";
import { estimateError, interpolationError, probeInterpolant } from "../../stages/error-estimation/index.js";
import { bezierSpace, bump, cylinder } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { solutionFrom } from "../../stages/solve/index.js";
import { inputOf } from "../geometry/surfaces.js";
import { expectClose } from "../support/close.js";
import { errorOf } from "../support/results.js";
import { boxMesh, meshOf, systemOf } from "../support/spine.js";

const refusal = (place, words) => ({ _tag: "InvalidInput", place, message: expect.stringMatching(words) });
const flatBump = (divisions) => hybridBasis()(meshOf(orThrow(bump({ curvature: 0 })), divisions));

describe("a patch", () => {
  it("is found on each enhanced side of a solid", () =>
    expect(curvedPatches(orThrow(cylinder({ radius: 1, height: 1 })))).toHaveLength(4));

  it.each([[[0.5]], [[-0.1, 0]], [[0, 1.1]], [[0, NaN]]])("has no point at %j", (at) => {
    const [top] = curvedPatches(orThrow(bump({ curvature: 2 })));
    for (const evaluate of [surfaceMap(top), transformedBasis(top), controlMesh(top).at])
      expect(errorOf(evaluate(at))).toMatchObject(refusal("point", /must be 2 numbers from 0 to 1/));
  });

  it("has no dual functionals over knots that are not open", () =>
    expect(errorOf(dualFunctionals({ degree: 1, knots: [0, 1, 2, 3] }))).toMatchObject(
      refusal("knots", /open/),
    ));
});

describe("an element", () => {
  it("is trilinear inside, and refuses points and cells that are not there", () => {
    const basis = flatBump(2);
    const { nodes, at } = orThrow(hybridElement({ grid: 0, index: [1, 1, 0] })(basis));
    expect(nodes).toHaveLength(8);
    expect(orThrow(at([1, 1, 1]))).toMatchObject({ position: [1, 1, 0.5], determinant: 1 / 8 });
    expect(errorOf(at([0, 0, 2]))).toMatchObject(refusal("point", /\[0, 0, 2\] must be 3 numbers/));
    for (const cell of [
      { grid: 1, index: [0, 0, 0] },
      { grid: 0, index: [0, 2, 0] },
    ])
      expect(errorOf(hybridElement(cell)(basis))).toMatchObject(refusal("cell", /has no cell/));
  });

  it("is fully enhanced only on one knot span that does not fold", () => {
    expect(errorOf(fullyEnhancedElement(inputOf(pillow())))).toMatchObject(refusal("knots", /1 × 1 × 2/));
    const spaces = [2, 2, 1].map(bezierSpace);
    const dented = dentedCube(spaces, ([i, j, k], c) => (i * j * k === 1 && c === 2 ? -5 : 0));
    expect(errorOf(fullyEnhancedElement(inputOf(dented)))._tag).toBe("FoldedCell");
    expect(errorOf(fullyEnhancedElement({ ...inputOf(dented), degrees: [2] })).place).toBe("degrees");
  });
});

describe("an interpolant", () => {
  // On a cell of size h, the linear interpolant of z² errs by h²/√30 in the mean, and its slope by h/√3.
  const [squared, gradient] = [1 / 30 / 2 ** 4, 1 / 3 / 2 ** 2];
  const normsOf = (a, b) => [Math.sqrt(a), Math.sqrt(a + b), Math.sqrt(b)];
  const errorsOf = (result, options?) => Object.values(orThrow(interpolationError(options)(orThrow(result))));

  it("has the closed-form error, over the solid or over the layer alone", () => {
    for (const basis of [flatBump(2), hybridBasis()(boxMesh(2))])
      expectClose(errorsOf(lagrangeInterpolant({ of: "z^2" })(basis)), normsOf(squared, gradient));
    // The best linear fit errs by h²/√180, and has the same slope.
    expectClose(errorsOf(nurbsInterpolant({ of: "z^2" })(flatBump(2))), normsOf(squared / 12, gradient / 2));
  });

  it("weighs Π_N and Π₁ alike by default", () => {
    const [basis, of] = [flatBump(2), "z^2"];
    const halfway = squared / 6 + (1 / 2 / 6 / 4) ** 2;
    expectClose(errorsOf(hybridInterpolant({ of })(basis)), normsOf(halfway / 2, gradient / 2));
  });

  it("has the error that a solution with its coefficients has", () => {
    const [mesh, of] = [specimen("a cylinder", 2), "sin(x) * y + z^2"];
    const system = systemOf(mesh, { exact: of, reaction: 1, boundary: [{ on: "all", neumann: 0 }] });
    const nodal = nodalInterpolant({ of })(system.problem.basis);
    const values = unknownsOf(system.problem.basis, orThrow(nodal).coefficients);
    const solution = solutionFrom(system, (unknown) => values.get(unknown), {});
    expectClose(errorsOf(nodal), Object.values(orThrow(estimateError()(solution)).errors));
  });

  it("of a plain function is measured once its gradient is given", () => {
    const of = (_x, _y, z) => z * z;
    const made = lagrangeInterpolant({ of })(flatBump(2));
    expect(errorOf(interpolationError()(orThrow(made)))).toMatchObject(refusal("exact", /gradient/));
    expectClose(
      errorsOf(made, { exact: { value: of, gradient: [0, 0, "2*z"] } }),
      normsOf(squared, gradient),
    );
  });

  it("can be probed where it is defined", () => {
    const [global, layer] = [globalInterpolant, nurbsInterpolant].map((make) =>
      probeInterpolant(orThrow(make({ of: "x^2 + 3*z", zeta: 0 })(flatBump(2)))),
    );
    const flat = (result) => Object.values(orThrow(result)).flat();
    expectClose(flat(global([0.25, 0.3, 0.2])), [0.725, 0.5, 0, 3]);
    for (const each of [global, layer]) expectClose(flat(each([1, 0.3, 0.7])), [3.1, 2, 0, 3]);
    expect(errorOf(layer([0.2, 0.3, 0.2]))).toMatchObject(refusal("point", /not in the layer/));
    expect(errorOf(global([2, 0, 0]))._tag).toBe("OutsideSolid");
  });

  it("says what is wrong with its input", () => {
    const basis = flatBump(1);
    for (const zeta of [-0.1, 1.1, NaN])
      expect(errorOf(globalInterpolant({ of: 1, zeta })(basis))).toMatchObject(
        refusal("zeta", /from 0 to 1/),
      );
    expect(errorOf(nodalInterpolant({ of: "1/x" })(basis))).toMatchObject(
      refusal("of", /Infinity at \(0, 0, 0\)/),
    );
    expect(errorOf(nodalInterpolant({ of: "q" })(basis)).place).toBe("of");
    for (const make of [nurbsInterpolant, hybridInterpolant])
      expect(errorOf(make({ of: 1 })(hybridBasis()(boxMesh(1))))).toMatchObject(refusal("mesh", /has none/));
    const measured = interpolationError({ exact: "log(x - 0.5)" })(
      orThrow(nurbsInterpolant({ of: 1 })(basis)),
    );
    expect(errorOf(measured)).toMatchObject(refusal("exact", /NaN at/));
  });
});
