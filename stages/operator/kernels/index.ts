export { cellMatrices, nodalDiagonal, probedDiagonal } from "./entries";
export { visitCells } from "./pass";
