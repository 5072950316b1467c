import type { Operation } from "../graph/operations.js";
import type { VectorOperation } from "./encoding.js";

/** One two-lane value of straight-line code. */
export type Lanes = { readonly id: number; readonly operands: readonly Lanes[] } & Source;

type Source =
  | { readonly kind: "bits"; readonly bits: bigint }
  | { readonly kind: "row"; readonly row: number }
  | { readonly kind: "vector"; readonly operation: VectorOperation; readonly shift?: number }
  | { readonly kind: "scalar"; readonly operation: Operation };

/** A number stands for that double in both lanes, and a bigint for those 64 bits. */
export type Operand = Lanes | number | bigint;

export const bitsOf = (value: number): bigint => new BigUint64Array(Float64Array.of(value).buffer)[0];

/** Records straight-line code. An instruction that was recorded before is not recorded again. */
export class Tape {
  private readonly recorded = new Map<string, Lanes>();

  private record(name: string, source: Source, given: readonly Operand[]): Lanes {
    const operands = given.map((operand) => this.lanes(operand));
    const key = `${source.kind} ${name} ${operands.map(({ id }) => id).join()}`;
    const known = this.recorded.get(key);
    if (known) return known;
    const lanes = { id: this.recorded.size, operands, ...source };
    this.recorded.set(key, lanes);
    return lanes;
  }

  lanes(operand: Operand): Lanes {
    if (typeof operand === "object") return operand;
    const bits = typeof operand === "number" ? bitsOf(operand) : operand;
    return this.record(String(bits), { kind: "bits", bits }, []);
  }

  row(row: number): Lanes {
    return this.record(String(row), { kind: "row", row }, []);
  }

  vector(operation: VectorOperation, ...operands: Operand[]): Lanes {
    return this.record(operation, { kind: "vector", operation }, operands);
  }

  shift(operation: "shiftLeft" | "shiftRight", operand: Operand, shift: number): Lanes {
    return this.record(`${operation} ${shift}`, { kind: "vector", operation, shift }, [operand]);
  }

  /** A call of the JavaScript function, once for each lane. */
  scalar(operation: Operation, ...operands: Operand[]): Lanes {
    return this.record(operation, { kind: "scalar", operation }, operands);
  }

  add(a: Operand, b: Operand): Lanes {
    return this.vector("add", a, b);
  }

  subtract(a: Operand, b: Operand): Lanes {
    return this.vector("subtract", a, b);
  }

  multiply(a: Operand, b: Operand): Lanes {
    return this.vector("multiply", a, b);
  }

  select(mask: Lanes, yes: Operand, no: Operand): Lanes {
    return this.vector("bitSelect", yes, no, mask);
  }

  /** The instructions that these values need, in order. */
  needed(results: readonly Lanes[]): Lanes[] {
    const live = new Set(results);
    for (const lanes of live) for (const operand of lanes.operands) live.add(operand);
    return [...live].sort((a, b) => a.id - b.id);
  }
}
