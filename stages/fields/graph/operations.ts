import { erf, erfc } from "./error-function.js";

export type Scalar = (a: number, b: number, c: number) => number;

/** What each operation of the graph means. A truth value is 1 or 0. */
export const OPERATIONS = {
  add: (a, b) => a + b,
  multiply: (a, b) => a * b,
  reciprocal: (a) => 1 / a,
  less: (a, b) => Number(a < b),
  atMost: (a, b) => Number(a <= b),
  equal: (a, b) => Number(a === b),
  select: (condition, yes, no) => (condition === 0 ? no : yes),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  pow: Math.pow,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  cbrt: Math.cbrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  asinh: Math.asinh,
  acosh: Math.acosh,
  atanh: Math.atanh,
  erf,
  erfc,
} as const satisfies Record<string, Scalar>;

export type Operation = keyof typeof OPERATIONS;

export const scalarOf = (operation: Operation): Scalar => OPERATIONS[operation];
