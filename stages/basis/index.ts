export * from "./greville-interpolation.js";
export * from "./hybrid-basis.js";
export { numberUnknowns, type Numbering } from "./numbering.js";
export * from "./side-unknowns.js";
export * from "./slot-unknowns.js";
