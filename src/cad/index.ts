export { isCadFile } from "./formats.js";
export { loadCadFile } from "./load-cad-file.js";
export { readGmshMesh } from "./msh/solid-of-mesh.js";
export { orFitted } from "./fit-surface.js";
