export * from "./insert-knots.js";
export { bytesToSolve, mostDivisions, refuseOversized, type MemoryBudget } from "./mesh-size.js";
