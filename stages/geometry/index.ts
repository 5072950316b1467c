export * from "./cube.js";
export * from "./nurbs/map-net.js";
export * from "./nurbs/nurbs.js";
export * from "./solid.js";
export { sidePoint, type SurfacePoint } from "./blocks/block-map.js";
export { splitCoarseCells } from "./blocks/breaks.js";
export { chordsOf, type Chords, type ChordUse } from "./blocks/chords.js";
export type { BlockSpec, SideSpec } from "./blocks/draft.js";
export { makeSolid, type SolidOptions } from "./blocks/make-solid.js";
export type { Bounds } from "./blocks/welding.js";
export { GEOMETRY_LIMITS } from "./limits.js";
export { boundsOf, describeSolid, type FaceDescription, type SolidDescription } from "./measure/describe.js";
export { facesWhere } from "./measure/faces-where.js";
export { evaluateNurbs, type NurbsValue } from "./nurbs/evaluate.js";
export { makePatch, type CurveInput, type PatchInput, type VolumeInput } from "./nurbs/input.js";
export { box, bump } from "./shapes/boxes.js";
export { cylinder, pipe, torus } from "./shapes/round.js";
export { ball, ellipsoid, shell } from "./shapes/spheres.js";
export {
  fromPatches,
  fromVolumes,
  requireCount,
  solidInPatches,
  solidOfVolumes,
  type NamedPatch,
  type NamedVolume,
} from "./from-nurbs.js";
export { checkedNurbs, type RawNurbs } from "./nurbs/checked.js";
export { extrude, revolve, type Profile, type ProfilePatch, type RevolveOptions } from "./from-profile.js";
export { move, scale, turn } from "./transform.js";
