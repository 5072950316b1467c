import { tensorRule, type CellRule, type CellShape } from "../hybrid-mesh/index.js";
import { triple, type LineRule, type Result } from "../numerics/index.js";

/**
 * How to integrate over enhanced cells and over the boundary. Weights are for the unit cube and square.
 * Trilinear cells always take 2 × 2 × 2 Gauss points.
 */
export interface QuadratureRule {
  readonly onCell: (shape: CellShape) => Result<CellRule>;
  /** Its points lie on that side, 2·axis + end, of the unit cube. */
  readonly onSide: (shape: CellShape, side: number) => Result<CellRule>;
}

/** The tensor rule on a side of the unit cube. */
export const sideRule = (side: number, along: (axis: number) => LineRule): CellRule =>
  tensorRule(triple((axis) => (axis === side >> 1 ? { points: [side & 1], weights: [1] } : along(axis))));
