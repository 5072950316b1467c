export * from "./estimate-error.js";
export type { Estimate } from "./estimate.js";
export * from "./locate-probes.js";
export * from "./probe.js";
export * from "./rates.js";
export * from "./interpolation-error.js";
export * from "./probe-interpolant.js";
export * from "./sample-line.js";
export * from "./sample-cells.js";
