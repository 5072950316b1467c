// The public library. Whatever is named here must be kept.

// Failures
export {
  NefemException,
  orThrow,
  type NefemError,
  type Point,
  type Result,
} from "../stages/numerics/index.js";

// Problems
export type { Coefficient, PointFunction } from "../stages/fields/index.js";
export {
  decodeProblem,
  loadGeometry,
  loadProblem,
  type CadSettings,
  type Geometry,
  type Overrides,
  type Problem,
} from "./problem/index.js";

// Solids
export {
  ball,
  box,
  bump,
  cylinder,
  describeSolid,
  ellipsoid,
  pipe,
  shell,
  torus,
  type Solid,
  type SolidDescription,
} from "../stages/geometry/index.js";
