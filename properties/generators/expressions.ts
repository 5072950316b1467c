import fc from "fast-check";

const leaf = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("x", "y", "z") },
  fc.constantFrom("0", "1", "2", "0.5", "3", "(-1)", "pi"),
);

/** Forms that are smooth and moderate for moderate operands, so that differences can check them. */
const SMOOTH = [
  ...[
    "(A + B)",
    "(A - B)",
    "(A * B)",
    "(-A)",
    "(A * B * A)",
    "(A / (2 + B^2))",
    "(A / (2 + B^2)^2)",
    "(A^2)",
    "(A^3)",
  ],
  ...[
    "sin(A)",
    "cos(A)",
    "tan(sin(A))",
    "exp(sin(A))",
    "tanh(A)",
    "atan(A)",
    "log(1 + A^2)",
    "sqrt(1 + A^2)",
  ],
  ...[
    "((2 + sin(A))^cos(B))",
    "((1 + A^2)^(-1.5))",
    "((1 + A^2)^0.3)",
    "((-1 - A^2)^(-3))",
    "atan2(A, 2 + sin(B))",
  ],
];
const ROUGH = ["abs(A)", "min(A, B)", "max(A, B)", "(x < y ? A : B)", "(x >= z and not (y > 0) ? A : B)"];

const expressionOf = (forms, depth) =>
  depth === 0
    ? leaf
    : fc
        .tuple(
          fc.constantFrom(...forms),
          ...[0, 1].map(() => fc.oneof(leaf, { weight: 3, arbitrary: expressionOf(forms, depth - 1) })),
        )
        .map(([form, a, b]) => form.replace(/[AB]/g, (slot) => (slot === "A" ? a : b)));

export const smoothExpression = expressionOf(SMOOTH, 3);
export const expression = expressionOf([...SMOOTH, ...ROUGH], 3);

/** Coordinates in (−1, 1) that are never equal or zero. */
export const scatteredPoint = fc.tuple(
  ...[0.1, 0.4, 0.7].map((offset) => fc.integer({ min: -100, max: 99 }).map((n) => (n + offset) / 100)),
);
