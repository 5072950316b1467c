import {
  add,
  apply,
  divide,
  multiply,
  negate,
  power,
  raised,
  reciprocal,
  scale,
  select,
  subtract,
} from "./algebra.js";
import { constantField, constantOf, ONE, ZERO, type Field } from "./field.js";
import type { Operation } from "./operations.js";

/** The derivative of f = operation(operands), from those of its operands. */
type Rule = (f: Field, operands: readonly Field[], slopes: readonly Field[]) => Field;

const unary =
  (outer: (a: Field, f: Field) => Field): Rule =>
  (f, [a], [da]) =>
    multiply(outer(a, f), da);

const flat: Rule = () => ZERO;
const square = (a: Field): Field => raised(a, 2);
const overRoot = (a: Field): Field => reciprocal(apply("sqrt", a));
const bell = (a: Field): Field => scale(2 / Math.sqrt(Math.PI), apply("exp", negate(square(a))));

/** The logarithm enters only if the exponent varies, so a negative base keeps its derivative. */
const powerRule: Rule = (f, [base, exponent], [dBase, dExponent]) =>
  add(
    multiply(multiply(exponent, power(base, add(exponent, constantField(-1)))), dBase),
    constantOf(dExponent) === 0 ? ZERO : multiply(multiply(f, apply("log", base)), dExponent),
  );

export const CHAIN_RULE: Readonly<Record<Operation, Rule>> = {
  add: (_, __, [da, db]) => add(da, db),
  multiply: (_, [a, b], [da, db]) => add(multiply(da, b), multiply(a, db)),
  reciprocal: unary((_, f) => negate(square(f))),
  less: flat,
  atMost: flat,
  equal: flat,
  sign: flat,
  floor: flat,
  select: (_, [condition], [, yes, no]) => select(condition, yes, no),
  min: (_, [a, b], [da, db]) => select(apply("less", b, a), db, da),
  max: (_, [a, b], [da, db]) => select(apply("less", a, b), db, da),
  pow: powerRule,
  sqrt: unary((_, f) => scale(0.5, reciprocal(f))),
  cbrt: unary((_, f) => scale(1 / 3, raised(f, -2))),
  abs: unary((a) => apply("sign", a)),
  exp: unary((_, f) => f),
  expm1: unary((a) => apply("exp", a)),
  log: unary(reciprocal),
  log1p: unary((a) => reciprocal(add(ONE, a))),
  sin: unary((a) => apply("cos", a)),
  cos: unary((a) => negate(apply("sin", a))),
  tan: unary((_, f) => add(ONE, square(f))),
  asin: unary((a) => overRoot(subtract(ONE, square(a)))),
  acos: unary((a) => negate(overRoot(subtract(ONE, square(a))))),
  atan: unary((a) => reciprocal(add(ONE, square(a)))),
  atan2: (_, [y, x], [dy, dx]) =>
    divide(subtract(multiply(x, dy), multiply(y, dx)), add(square(x), square(y))),
  sinh: unary((a) => apply("cosh", a)),
  cosh: unary((a) => apply("sinh", a)),
  tanh: unary((_, f) => subtract(ONE, square(f))),
  asinh: unary((a) => overRoot(add(square(a), ONE))),
  acosh: unary((a) => overRoot(subtract(square(a), ONE))),
  atanh: unary((a) => reciprocal(subtract(ONE, square(a)))),
  erf: unary(bell),
  erfc: unary((a) => negate(bell(a))),
};
