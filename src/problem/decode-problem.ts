import { attempt, orThrow, type Result } from "../../stages/numerics/index.js";
import { decode, isMapping } from "./codecs/codec.js";
import { problemCodec } from "./codecs/problem.js";
import { COUNTING, DEGREE, quantity } from "./codecs/scalars.js";
import { resolveParameters } from "./parameters.js";
import type { Overrides, Problem } from "./problem.js";

/**
 * Checks a problem from a file or a script. Whatever must be constant comes back as a number, and
 * coefficients as they were written. Decoding the result again changes nothing.
 */
export const decodeProblem = (input: unknown, overrides: Overrides = {}): Result<Problem> =>
  attempt(() => {
    const parameters = resolveParameters(isMapping(input) ? input.parameters : {}, overrides.parameters);
    const problem = {
      ...orThrow(decode(problemCodec(parameters, isMapping(input) && isMapping(input.time)), input)),
      parameters,
    };
    const replaced = (["divisions", "degree"] as const)
      .filter((key) => overrides[key] !== undefined)
      .map((key): [string, number] => {
        const codec = quantity(parameters, key === "degree" ? DEGREE : COUNTING);
        return [key, orThrow(decode(codec, overrides[key], [key]))];
      });
    // Adaptive refinement has no use for divisions, so to ask for some is to ask for that even mesh.
    const even = overrides.divisions !== undefined &&
      problem.mesh?.adapt && { adapt: false, accuracy: undefined };
    return replaced.length === 0
      ? problem
      : { ...problem, mesh: { ...problem.mesh, ...even, ...Object.fromEntries(replaced) } };
  });
