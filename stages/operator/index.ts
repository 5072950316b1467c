export { loadBatches, type Batches, type Scene } from "./batches.js";
export * from "./matrix-free.js";
export { integrate, sample, type Fault, type Given, type Integrands, type SampleVisitor } from "./pass.js";
export { givenField, gradientFrom, LOCAL } from "./point.js";
export * from "./regions.js";
export * from "./scene.js";
export * from "./nodes.js";
export { roughSubtracter } from "./frozen.js";
