export { measureCells, measureSides, weighSideFluxes } from "./general-cells";
export { measureTrilinear } from "./trilinear-cells";
export { recoverCells, recoverTrilinear } from "./estimate";
