export { unlinkCollapsed } from "./collapsed";
export { integrateCells, listCellSlots, renumber, scatterCells } from "./general-cells";
export { assembleTrilinear } from "./trilinear-cells";
