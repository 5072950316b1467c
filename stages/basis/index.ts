export * from "./greville-interpolation.js";
export * from "./hybrid-basis.js";
export { endOf, numberUnknowns, unknownAt, type Numbering } from "./numbering.js";
export * from "./side-unknowns.js";
export * from "./slot-unknowns.js";
