// Adaptive refinement as a stage, and a mesh graded by hand: a thin reaction layer inside a cube.
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import {
  adapt,
  box,
  estimateError,
  gradedTowards,
  hybridBasis,
  hybridMesh,
  insertKnots,
  linearSolver,
  orThrow,
  quadrature,
} from "nefem-hex";

// The solution is nearly exp(−100x), whose flux is 100.
const problem = { reaction: 1e4, boundary: [{ on: "left", dirichlet: 1 }] };
const cube = orThrow(box({ size: [1, 1, 1] }));
const solver = linearSolver(problem);

const { solution } = orThrow(adapt(solver, { accuracy: 1e-3 })(cube));

const knots = orThrow(gradedTowards(cube, "left", { layers: 4 }));
const byHand = pipe(
  cube,
  insertKnots({ divisions: 1, knots }),
  E.flatMap(hybridMesh()),
  E.map(hybridBasis({ degree: 5 })),
  E.flatMap(quadrature()),
  E.flatMap((discretisation) => solver(discretisation, {})),
);

const fluxOf = (solved) => orThrow(estimateError()(solved)).faces.find(({ name }) => name === "left").flux;
console.log(`adapted: ${fluxOf(solution)}`);
console.log(`by hand: ${fluxOf(orThrow(byHand))}`);
