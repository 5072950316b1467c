import { attempt, orThrow, type Result } from "../../stages/numerics/index.js";
import { decode, isMapping } from "./codecs/codec.js";
import { problemCodec } from "./codecs/problem.js";
import { COUNTING, quantity } from "./codecs/scalars.js";
import { resolveParameters } from "./parameters.js";
import type { Overrides, Problem } from "./problem.js";

/**
 * Checks a problem from a file or a script. Whatever must be constant comes back as a number, and
 * coefficients as they were written. Decoding the result again changes nothing.
 */
export const decodeProblem = (input: unknown, overrides: Overrides = {}): Result<Problem> =>
  attempt(() => {
    const parameters = resolveParameters(isMapping(input) ? input.parameters : {}, overrides.parameters);
    const problem = { ...orThrow(decode(problemCodec(parameters), input)), parameters };
    if (overrides.divisions === undefined) return problem;
    const divisions = orThrow(decode(quantity(parameters, COUNTING), overrides.divisions, ["divisions"]));
    return { ...problem, mesh: { ...problem.mesh, divisions } };
  });
