export { outputPaths } from "./pieces.js";
export * from "./solve-with-petsc.js";
