export * from "./arrays.js";
export * from "./errors.js";
export * from "./gauss-legendre.js";
export * from "./splines/banded-map.js";
export * from "./splines/basis-functions.js";
export * from "./splines/refinement.js";
export * from "./splines/space.js";
export * from "./vectors.js";
