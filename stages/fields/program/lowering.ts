import { splitFactor } from "../graph/algebra.js";
import { constantOf, type Field } from "../graph/field.js";
import type { Operation } from "../graph/operations.js";
import type { Listing } from "../graph/steps.js";
import {
  exponential,
  generalPower,
  hyperbolicTangent,
  logarithm,
  sineAndCosine,
  type Inlined,
} from "./elementary.js";
import { Tape, type Lanes } from "./tape.js";

/** Straight-line code for a pair of points. */
export interface VectorCode {
  readonly instructions: readonly Lanes[];
  readonly results: readonly Lanes[];
  /** A mask of the lanes in which an inlined function met an argument beyond its range. */
  readonly unusual?: Lanes;
}

type Lowering<A> = Partial<Record<Operation, (tape: Tape, ...operands: Lanes[]) => A>>;

const LARGEST_MULTIPLIED_POWER = 32;

const indicator = (tape: Tape, mask: Lanes): Lanes => tape.vector("and", mask, 1);

/** The mask that an indicator was made from, or else that of the lanes that are not zero. */
const maskOf = (tape: Tape, value: Lanes): Lanes =>
  value.kind === "vector" && value.operation === "and" && value.operands[1] === tape.lanes(1)
    ? value.operands[0]
    : tape.vector("unequal", value, 0);

const EXACT: Lowering<Lanes> = {
  add: (tape, a, b) => tape.add(a, b),
  multiply: (tape, a, b) => tape.multiply(a, b),
  reciprocal: (tape, a) => tape.vector("divide", 1, a),
  less: (tape, a, b) => indicator(tape, tape.vector("less", a, b)),
  atMost: (tape, a, b) => indicator(tape, tape.vector("atMost", a, b)),
  equal: (tape, a, b) => indicator(tape, tape.vector("equal", a, b)),
  select: (tape, condition, yes, no) => tape.select(maskOf(tape, condition), yes, no),
  min: (tape, a, b) => tape.vector("min", a, b),
  max: (tape, a, b) => tape.vector("max", a, b),
  sqrt: (tape, a) => tape.vector("sqrt", a),
  abs: (tape, a) => tape.vector("abs", a),
  floor: (tape, a) => tape.vector("floor", a),
  sign: (tape, a) => tape.select(tape.vector("less", a, 0), -1, tape.select(tape.vector("less", 0, a), 1, a)),
};

const INLINED: Lowering<Inlined> = {
  sin: (tape, a) => sineAndCosine(tape, a).sin,
  cos: (tape, a) => sineAndCosine(tape, a).cos,
  tan: (tape, a) => {
    const { sin, cos } = sineAndCosine(tape, a);
    return { ...sin, value: tape.vector("divide", sin.value, cos.value) };
  },
  exp: (tape, a) => ({ value: exponential(tape, a) }),
  tanh: (tape, a) => ({ value: hyperbolicTangent(tape, a) }),
  log: logarithm,
  pow: generalPower,
};

/** A whole or half power, by squaring. */
function multipliedPower(tape: Tape, base: Lanes, exponent: number): Lanes {
  if (exponent < 0)
    return multipliedPower(tape, tape.vector("divide", 1, tape.vector("sqrt", base)), -2 * exponent);
  if (exponent === 0.5) return tape.vector("sqrt", base);
  if (exponent === 1) return base;
  const odd = exponent % 1 || exponent % 2;
  if (odd)
    return tape.multiply(multipliedPower(tape, base, exponent - odd), multipliedPower(tape, base, odd));
  const root = multipliedPower(tape, base, exponent / 2);
  return tape.multiply(root, root);
}

/** Cheaper forms that the operands' structure allows: a + (−1 · b), and small constant powers. */
function shortcut(tape: Tape, { kind, operands: fields }: Field, operands: Lanes[]): Lanes | undefined {
  if (kind === "add") {
    const negated = fields.findIndex((term) => term.kind === "multiply" && splitFactor(term)[0] === -1);
    return negated < 0 ? undefined : tape.subtract(operands[1 - negated], operands[negated].operands[1]);
  }
  const exponent = (kind === "pow" ? constantOf(fields[1]) : undefined) ?? NaN;
  return Number.isInteger(2 * exponent) && Math.abs(exponent) <= LARGEST_MULTIPLIED_POWER
    ? multipliedPower(tape, operands[0], exponent)
    : undefined;
}

/** Without `inline`, every elementary function is a call of JavaScript's, which is slow and has no limits. */
export function lower({ steps, results }: Listing, inline: boolean): VectorCode {
  const tape = new Tape();
  const values: Lanes[] = [];
  const masks = new Set<Lanes>();
  const lowerStep = (field: Field, operands: Lanes[]): Lanes => {
    if (field.kind === "function") throw new TypeError("A plain function cannot be compiled.");
    if (field.kind === "constant") return tape.lanes(field.value);
    if (field.kind === "input") return tape.row(field.row);
    const exact = shortcut(tape, field, operands) ?? EXACT[field.kind]?.(tape, ...operands);
    if (exact) return exact;
    const inlined = inline ? INLINED[field.kind]?.(tape, ...operands) : undefined;
    if (inlined?.unusual) masks.add(inlined.unusual);
    return inlined?.value ?? tape.scalar(field.kind, ...operands);
  };
  for (const { field, operands } of steps)
    values.push(
      lowerStep(
        field,
        operands.map((index) => values[index]),
      ),
    );
  const outputs = results.map((index) => values[index]);
  if (masks.size === 0) return { instructions: tape.needed(outputs), results: outputs };
  const unusual = [...masks].reduce((a, b) => tape.vector("or", a, b));
  return { instructions: tape.needed([...outputs, unusual]), results: outputs, unusual };
}
