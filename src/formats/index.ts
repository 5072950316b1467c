export { readNurbsPython, readPatches } from "./documents.js";
export { readGeopdes } from "./geopdes.js";
export { readGismo } from "./gismo.js";
export { readGeometry } from "./read-geometry.js";
