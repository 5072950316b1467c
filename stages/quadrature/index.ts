export * from "./blended.js";
export * from "./gauss.js";
export * from "./greville.js";
export * from "./quadrature.js";
export * from "./rule.js";
