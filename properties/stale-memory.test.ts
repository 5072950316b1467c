import { expect, it } from "vitest";
import { assemble } from "../stages/assembly/index.js";
import { estimateError } from "../stages/error-estimation/index.js";
import { ball, box, bump, cylinder, pipe } from "../stages/geometry/index.js";
import { orThrow, Workspace } from "../stages/numerics/index.js";
import { solve } from "../stages/solve/index.js";
import { discretised, meshOf } from "../test/support/spine.js";

/** Hands out memory that holds one byte throughout: 0xff reads as NaN, and 0x3f as a number near 1. */
class FilledWorkspace extends Workspace {
  constructor(private readonly byte) {
    super(false);
  }

  allocate(bytes) {
    const address = super.allocate(bytes);
    new Uint8Array(this.memory.buffer, address, this.top - address + 256).fill(this.byte);
    return address;
  }
}

const ENGINES = [0, 0xff, 0x3f].map((byte) => ({ workspace: new FilledWorkspace(byte) }));
const exact = "sin(x + 2*y) * exp(z)";
const robin = [{ on: "all", robin: { coefficient: 1, value: "exact" } }];

function figures(solid, divisions, problem, rule, engine) {
  const system = assemble({ exact, ...problem, engine })(
    discretised(meshOf(orThrow(solid), divisions, { engine }), rule),
  );
  const solution = orThrow(solve({ engine })(orThrow(system)));
  const { errors, faces, estimate } = orThrow(estimateError({ engine, estimate: true })(solution));
  return { errors, faces, estimate: estimate.energy, history: solution.solver.history };
}

it.each([
  ["one free unknown", bump({ curvature: 2 }), 2, {}],
  ["a blended rule", bump({ curvature: 2 }), 2, {}, "blended"],
  ["a blended rule from one point", bump({ curvature: 1 }), 4, { boundary: robin }, "blended-1"],
  ["lines that fill their padding", box({ size: [1, 1, 1] }), 6, { boundary: robin }],
  ["several levels", bump({ curvature: 2 }), 22, { boundary: robin }],
  ["live splines", ball({ radius: 1 }), 2, { boundary: robin }],
  ["convection", cylinder({ radius: 1, height: 1 }), 3, { convection: [9, "x", 0], reaction: 1 }],
  [
    "a floating thin wall",
    pipe({ inner: 1, outer: 1.05, height: 1 }),
    2,
    { boundary: [{ on: "all", neumann: "exact" }] },
  ],
])(
  "nothing depends on what the kernels' memory held before, with %s",
  (_, solid, divisions, problem, rule = "gauss") => {
    const [clean, ...dirty] = ENGINES.map((engine) => figures(solid, divisions, problem, rule, engine));
    expect(dirty).toEqual([clean, clean]);
  },
);
