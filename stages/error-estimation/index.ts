export * from "./estimate-error.js";
export * from "./locate-probes.js";
export type { AcrossParts } from "./parts.js";
export * from "./probe.js";
export * from "./rates.js";
