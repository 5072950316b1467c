export { measureTrilinear } from "./trilinear-cells";
export { recoverCells, recoverTrilinear } from "./estimate";
