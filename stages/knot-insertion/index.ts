export * from "./insert-knots.js";
export {
  bytesToSolve,
  certainShare,
  mostDivisions,
  refuseOversized,
  type MemoryBudget,
} from "./mesh-size.js";
