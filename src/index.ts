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
  extrude,
  fromPatches,
  fromVolumes,
  move,
  pipe,
  revolve,
  scale,
  shell,
  torus,
  turn,
  type CurveInput,
  type PatchInput,
  type Profile,
  type Solid,
  type SolidDescription,
  type VolumeInput,
} from "../stages/geometry/index.js";
export { readGeometry, readGeopdes, readGismo, readNurbsPython, readPatches } from "./formats/index.js";
