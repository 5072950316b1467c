import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { assemble } from "../../stages/assembly/index.js";
import { hybridBasis } from "../../stages/basis/index.js";
import { estimateError } from "../../stages/error-estimation/index.js";
import type { Solid } from "../../stages/geometry/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { quadrature } from "../../stages/quadrature/index.js";
import { solve } from "../../stages/solve/index.js";
import { meshOf } from "../../test/support/spine.js";

export const discretised = (solid: Solid, degree: number, divisions: number) =>
  orThrow(quadrature()(hybridBasis({ degree })(meshOf(solid, divisions))));

/** All the stages on a linear problem, solved far enough for laws to hold to many digits. */
export const assessed = (
  solid: Solid,
  degree: number,
  divisions: number,
  problem,
  { tolerance = 1e-11, ...options } = {},
) =>
  orThrow(
    pipe(
      discretised(solid, degree, divisions),
      assemble(problem),
      E.flatMap(solve({ tolerance })),
      E.flatMap(estimateError(options)),
    ),
  );

export const faceOf = ({ faces }, name: string) => faces.find((face) => face.name === name);
