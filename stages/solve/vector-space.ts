import { isStencil, type Matrix } from "../assembly/index.js";
import { subtracter } from "../operator/index.js";
import { totals, type Address, type Machine } from "../numerics/index.js";
import { groupTasks, loadSkin, STENCIL_SCRATCH } from "./skin.js";

/** As in kernels/vectors.ts. */
const SLOTS_PER_TASK = 16384;

/** The function that sets out = b − Ax, slot by slot. */
function differenceOf(machine: Machine, matrix: Matrix): (b: Address, x: Address, out: Address) => void {
  if (isStencil(matrix)) {
    const { lines, stencil, remainders, first, scale } = matrix;
    return (b, x, out) =>
      machine.run(
        "stencilResidual64",
        lines.count,
        [lines.address, stencil, remainders, first, scale, b, x, out],
        STENCIL_SCRATCH,
      );
  }
  const subtract = subtracter(machine, matrix);
  return (b, x, out) => {
    if (b !== out) machine.copy(out, b, 8 * matrix.layout.slots);
    subtract(x, out);
  };
}

/**
 * Whole-vector work on slots, in double precision unless named "single". Solutions and directions have an
 * unknown's value in all its slots; residuals have it in the leader only. A product of the two kinds, or of two
 * residuals, is then the plain sum over slots.
 */
export class VectorSpace {
  readonly slots: number;
  private readonly skin: number;
  private readonly tasks: number;
  private readonly subtract: (b: Address, x: Address, out: Address) => void;

  constructor(
    readonly machine: Machine,
    private readonly operator: Matrix,
  ) {
    this.slots = operator.layout.slots;
    this.skin = loadSkin(machine, operator);
    this.tasks = Math.ceil(this.slots / SLOTS_PER_TASK);
    this.subtract = differenceOf(machine, operator);
  }

  create(): number {
    return this.machine.zeros(8 * this.slots);
  }

  /** out = b − Ax. The rows of prescribed unknowns are zero, unless they are asked for. */
  residual(b: number, x: number, out: number, prescribedRows: boolean = false): void {
    const { groups } = this.operator;
    this.subtract(b as Address, x as Address, out as Address);
    this.machine.run("groupResidual64", groupTasks(groups.count), [this.skin, x, out, +prescribedRows]);
  }

  private sums(kernel: "dot" | "dotsWithSingle" | "advance", operands: readonly number[]): number[] {
    return totals(this.machine.collect(kernel, this.tasks, 2, [this.slots, ...operands]), 2);
  }

  dot(a: number, b: number): number {
    return this.sums("dot", [a, b])[0];
  }

  norm(a: number): number {
    return Math.sqrt(this.dot(a, a));
  }

  /** The products of a single-precision vector with two others. */
  dotsWithSingle(single: number, a: number, b: number): number[] {
    return this.sums("dotsWithSingle", [single, a, b]);
  }

  /** y = factor·x + keep·y. */
  combine(y: number, keep: number, x: number, factor: number): void {
    this.machine.run("combine", this.tasks, [this.slots, y, keep, x, factor]);
  }

  combineSingle(y: number, keep: number, single: number, factor: number): void {
    this.machine.run("combineSingle", this.tasks, [this.slots, y, keep, single, factor]);
  }

  demote(x: number, factor: number, single: number): void {
    this.machine.run("demote", this.tasks, [this.slots, x, factor, single]);
  }

  /** x += step·p and r += step·q, in one pass that also demotes factor·r. Returns the new ‖r‖. */
  advance(step: number, [x, p, r, q]: readonly number[], factor: number, single: number): number {
    return Math.sqrt(this.sums("advance", [step, x, p, r, q, factor, single])[0]);
  }
}
