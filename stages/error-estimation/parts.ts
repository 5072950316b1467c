export { wholeMesh, type AcrossParts } from "../numerics/index.js";
