import { expect, test } from "vitest";
import { compileProgram, instantiateProgram } from "../../stages/fields/index.js";
import { field, runBoth } from "../support/fields.js";

const SPECIAL = [
  0,
  1,
  -1,
  2,
  -2,
  0.5,
  -0.5,
  3,
  40,
  1e-310,
  -1e-310,
  1e-200,
  709.7,
  710,
  -745,
  -746,
  2e6,
  1e22,
  -1e300,
  Infinity,
  -Infinity,
  NaN,
];

function expectSame(compiled, plain, what) {
  if (Number.isFinite(plain))
    expect(Math.abs(compiled - plain), what).toBeLessThanOrEqual(2e-15 * Math.abs(plain));
  else expect(compiled, what).toBe(plain);
}

/** One point a batch, since an unusual point sends its whole batch to the fallback. */
function expectAgreement(text, points) {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 65536 });
  const heap = new Float64Array(memory.buffer);
  const program = compileProgram([field(text)]);
  const run = instantiateProgram(program.binary(false), memory);
  for (const [x, y = 0] of points) {
    heap.set([x, x, y, y]);
    run(0, 8 * 12, 2, 16);
    program.evaluate(heap, 0, 14, 1, 2);
    expectSame(heap[12], heap[14], `${text} at ${x}, ${y}`);
  }
}

test.each([
  "sin(x)",
  "cos(x)",
  "tan(x)",
  "exp(x)",
  "log(x)",
  "tanh(x)",
  "sqrt(x)",
  "abs(x)",
  "sign(x)",
  "floor(x)",
  "1/x",
  "x^3",
  "x^-2",
  "x^0.3",
  "x^41",
  "x^33.5",
  "sinh(x)",
  "erf(x)",
  "x ? 2 : 3",
])("%s is right at special arguments", (text) =>
  expectAgreement(
    text,
    SPECIAL.map((x) => [x]),
  ),
);

test.each(["x^y", "min(x, y)", "max(x, y)", "atan2(x, y)", "(x < y) + 2*(x <= y) + 4*(x == y) + 8*(not x)"])(
  "%s is right at special pairs",
  (text) =>
    expectAgreement(
      text,
      SPECIAL.flatMap((x) => SPECIAL.map((y) => [x, y])),
    ),
);

test.each([1.5, 2.5, -0.5, -1.5, 5, 6, 7, 32])("the power %d is right", (exponent) =>
  expectAgreement(`x^${exponent}`, [[0], [0.7], [1.25], [-2]]),
);

test("one huge angle anywhere in a batch is reduced exactly", () => {
  for (const at of [0, 3, 5]) {
    const points = Array.from({ length: 6 }, (_, i) => [i === at ? 1e22 : i, i]);
    const { compiled } = runBoth([field("sin(x) + 0*y"), field("log(1 + y) + atan(y)")], points);
    expect(compiled[0][at]).toBe(Math.sin(1e22));
    expect(compiled[1][1]).toBeCloseTo(Math.LN2 + Math.PI / 4, 14);
  }
});

test("rows may be constants, inputs or repeats, and there may be many", () => {
  const texts = ["7", "nz", "x", "x", ...Array.from({ length: 200 }, (_, k) => `ny + ${k}`)];
  const { plain, compiled } = runBoth(
    texts.map((text) => field(text)),
    [[1, 2, 3, 4, 5, 6]],
  );
  expect(compiled.flat()).toEqual([7, 6, 1, 1, ...Array.from({ length: 200 }, (_, k) => 5 + k)]);
  expect(plain).toEqual(compiled);
});

test("a program with more values than a function may have locals still compiles", () => {
  const sum = field(Array.from({ length: 900 }, (_, k) => `sin(${k}*x)`).join("+"));
  const { plain, compiled } = runBoth([sum], [[0.3]]);
  expect(compiled[0][0]).toBeCloseTo(plain[0][0], 10);
});

test("a program runs in shared memory beyond 2 GiB, and writes only its own entries", () => {
  const memory = new WebAssembly.Memory({ initial: 32769, maximum: 65536, shared: true });
  const heap = new Float64Array(memory.buffer, 2 ** 31);
  const program = compileProgram([field("x + y")]);
  const run = instantiateProgram(program.binary(true), memory);
  heap.set([1, 2, 3, 4, 10, 20, 30, 40]);
  run(2 ** 31, 2 ** 31 + 8 * 24, 0, 32);
  expect([...heap.subarray(24, 28)]).toEqual([0, 0, 0, 0]);
  run(2 ** 31, 2 ** 31 + 8 * 24, 2, 32);
  program.evaluate(heap, 0, 28, 3, 4);
  expect([...heap.subarray(24, 33)]).toEqual([11, 22, 0, 0, 11, 22, 33, 0, 0]);
});

test("a program with a plain function has no binary, and calls the function once a point", () => {
  let calls = 0;
  const plain = field((x) => (calls++, 2 * x));
  const program = compileProgram([plain, field("x"), plain]);
  const heap = new Float64Array(18).fill(3, 0, 2);
  program.evaluate(heap, 0, 12, 2, 2);
  expect([program.binary, calls, ...heap.subarray(12)]).toEqual([undefined, 2, 6, 6, 3, 3, 6, 6]);
});
