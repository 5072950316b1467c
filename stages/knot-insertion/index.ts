export * from "./insert-knots.js";
export {
  bytesToSolve,
  certainShare,
  mostDivisions,
  refuseOversized,
  type MemoryBudget,
} from "./mesh-size.js";
export * from "./graded.js";
export { newKnots, type Knots } from "./uneven.js";
