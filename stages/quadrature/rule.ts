import * as E from "fp-ts/lib/Either.js";
import { onSide, tensorRule, type CellRule, type CellShape } from "../hybrid-mesh/index.js";
import { triple, type LineRule, type Result } from "../numerics/index.js";

/** How well a rule's weights w solve its moment system Aw = b, on the unit cube. */
export interface MomentFit {
  /** Equations and weights. */
  readonly size: readonly [number, number];
  readonly rank: number;
  /** ‖Aw − b‖. */
  readonly residual: number;
  readonly leastWeight: number;
}

/** A cell's rule, with diagnostics if its weights were fitted to moments. */
export interface DiagnosedRule extends CellRule {
  readonly fit?: MomentFit;
}

/**
 * How to integrate over enhanced cells and over the boundary. Weights are for the unit cube and square.
 * Trilinear cells always take p + 1 Gauss points an axis.
 */
export interface QuadratureRule {
  readonly onCell: (shape: CellShape) => Result<DiagnosedRule>;
  /** Its points lie on that side, 2·axis + end, of the unit cube. */
  readonly onSide: (shape: CellShape, side: number) => Result<CellRule>;
}

const NO_POINTS: LineRule = { points: [], weights: [] };

/** The tensor products of rules on [0, 1], one for each axis of a cell. */
export const productRule = (along: (shape: CellShape, axis: number) => LineRule): QuadratureRule => ({
  onCell: (shape) => E.right(tensorRule(triple((axis) => along(shape, axis)))),
  onSide: (shape, side) =>
    E.right(
      tensorRule(
        onSide(
          triple((axis) => (axis === side >> 1 ? NO_POINTS : along(shape, axis))),
          side,
        ),
      ),
    ),
});
