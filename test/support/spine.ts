// The stages in a row, for input that must succeed.
import { assemble } from "../../stages/assembly/index.js";
import { hybridBasis } from "../../stages/basis/index.js";
import { estimateError } from "../../stages/error-estimation/index.js";
import { box } from "../../stages/geometry/index.js";
import { hybridMesh } from "../../stages/hybrid-mesh/index.js";
import { insertKnots } from "../../stages/knot-insertion/index.js";
import { orThrow } from "../../stages/numerics/index.js";
import { quadrature } from "../../stages/quadrature/index.js";
import { solve } from "../../stages/solve/index.js";

export const refined = (solid, divisions) => orThrow(insertKnots({ divisions })(solid));
export const meshOf = (solid, divisions, options?) => orThrow(hybridMesh(options)(refined(solid, divisions)));
export const boxMesh = (divisions, size = [1, 1, 1]) => meshOf(orThrow(box({ size })), divisions);

export const discretised = (mesh, rule?, degree?) => orThrow(quadrature(rule)(hybridBasis({ degree })(mesh)));
/** A problem may also name its `degree`. */
export const systemOf = (mesh, { degree, ...problem }, rule?) =>
  orThrow(assemble(problem)(discretised(mesh, rule, degree)));
export const solutionOf = (mesh, problem, options = { tolerance: 1e-12 }) =>
  orThrow(solve(options)(systemOf(mesh, problem)));
export const assessmentOf = (mesh, problem, options?) =>
  orThrow(estimateError(options)(solutionOf(mesh, problem)));
