import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import {
  breaksOf,
  bSplinesAt,
  compute,
  dimensionOf,
  entries,
  gaussLegendre,
  grevillePoints,
  mapAlong,
  multiplyRows,
  NO_ADDRESS,
  range,
  solveAlong,
  spanOf,
  spanPolynomials,
  sum,
  transposeRows,
  view,
} from "../stages/numerics/index.js";
import { expectClose, inner, scatter } from "../test/support/close.js";
import { parameter, splineSpace } from "./generators/splines.js";
import { dense, entriesOf } from "./plain/matrices.js";

const law = (name, ...parts) => it(name, () => fc.assert(fc.property(...parts)));

describe("Gauss–Legendre rules (§2.4)", () => {
  it.each([1, 2, 3, 4, 7, 20])(
    "of %i points are exact to degree 2n − 1, and miss the next by a known amount",
    (n) => {
      const { points, weights } = gaussLegendre(n);
      const misses = range(2 * n + 1).map(
        (degree) =>
          1 / (degree + 1) -
          inner(
            weights,
            points.map((t) => t ** degree),
          ),
      );
      const binomial = range(n).reduce((value, k) => (value * (2 * n - k)) / (k + 1), 1);
      expectClose(
        misses,
        range(2 * n + 1)
          .fill(0)
          .with(2 * n, 1 / ((2 * n + 1) * binomial ** 2)),
        2e-15,
        1,
      );
      expect(points).toEqual(points.toSorted((a, b) => a - b));
    },
  );
});

describe("B-splines (§2.1.1)", () => {
  law("lie in the span that holds their parameter, or the nearest", splineSpace(), parameter, (space, t) => {
    const breaks = breaksOf(space);
    for (const at of [t, ...breaks, -1, 2]) {
      const cell = Math.min(
        Math.max(
          breaks.findLastIndex((knot) => knot <= at),
          0,
        ),
        breaks.length - 2,
      );
      expect(spanOf(space, at)).toBe(space.knots.lastIndexOf(breaks[cell]));
    }
  });

  law("are the polynomials of their span", splineSpace(), parameter, parameter, (space, t, alpha) => {
    const [span, width] = [spanOf(space, t), space.degree + 1];
    const [start, end] = space.knots.slice(span);
    const powers = range(width).map((k) => alpha ** k);
    const table = spanPolynomials(space, span);
    expectClose(
      range(width).map((r) => inner(powers, table.subarray(r * width))),
      bSplinesAt(space, start + alpha * (end - start), span).values,
    );
  });

  law("reproduce t from their Greville points", splineSpace(), parameter, (space, t) => {
    const { first, values, slopes } = bSplinesAt(space, t);
    const sites = grevillePoints(space).slice(first);
    expectClose([sum(values), inner(values, sites), inner(slopes, sites)], [1, t, 1]);
  });

  law("are interpolated along any axis by a banded solve", splineSpace(), fc.nat(2), (space, axis) => {
    const rows = grevillePoints(space).map((t) => bSplinesAt(space, t));
    const shape = [2, 3].toSpliced(axis, 0, dimensionOf(space));
    const data = Float64Array.from(range(6 * rows.length), scatter);
    expectClose(mapAlong(solveAlong(data, shape, axis, rows), shape, axis, rows), data);
  });
});

describe("a view's entries", () => {
  const axes = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const cuts = fc.array(fc.nat(1), { minLength: 3, maxLength: 3 });

  law("come in row-major order, however it was turned and cut", axes, cuts, cuts, (order, low, high) => {
    const whole = view(range(36), [3, 4, 3]);
    for (const part of [
      whole.transpose(...order),
      whole.lo(low[0], 0, 0),
      whole.hi(3 - high[0], 4, 3),
      whole.lo(...low).step(-1, 1, 2),
    ]) {
      const [a, b, c] = part.shape.map(range);
      expect([...entries(part)]).toEqual(a.flatMap((i) => b.flatMap((j) => c.map((k) => part.get(i, j, k)))));
    }
  });

  it("are not copied where they are packed already", () => {
    const data = new Float64Array(24);
    expect(entries(view(data, [2, 3, 4]))).toBe(data);
  });
});

describe("the sparse kernels", () => {
  /** About half the entries are zero, in no order. */
  const table = (rows, columns, seed) =>
    range(rows).map((i) => range(columns).map((j) => Math.max(0, scatter(seed + i * columns + j))));

  function load(machine, rows, valued) {
    const listed = rows.map((row) => [...row.keys()].filter((j) => row[j] > 0).reverse());
    let count = 0;
    return {
      rows: rows.length,
      width: rows[0].length,
      start: machine.table([0, ...listed.map(({ length }) => (count += length))]),
      entries: count,
      columns: machine.table(listed.flat()),
      values: valued
        ? machine.upload(Float64Array.from(listed.flatMap((row, i) => row.map((j) => rows[i][j]))))
        : NO_ADDRESS,
    };
  }

  function read(machine, { rows, width, entries, start, columns, values }) {
    const matrix = {
      size: rows,
      rowStart: machine.i32(start, rows + 1),
      columns: machine.i32(columns, entries),
      values: values === NO_ADDRESS ? range(entries).fill(1) : machine.f64(values, entries),
    };
    return dense(entriesOf(matrix), rows, width).flat();
  }

  const size = fc.integer({ min: 1, max: 9 });
  law(
    "multiply and transpose matrices and patterns",
    fc.constantFrom(3, 1, 600),
    size,
    size,
    fc.nat(99),
    fc.boolean(),
    (m, k, n, seed, valued) =>
      compute(undefined, (machine) => {
        const [a, b] = [table(m, k, seed), table(k, n, seed + 1)];
        const wanted = (matrix) => matrix.to1DArray().map((value) => (valued ? value : Math.sign(value)));
        const [left, right] = [a, b].map((rows) => load(machine, rows, valued));
        expectClose(
          read(machine, multiplyRows(machine, left, right)),
          wanted(new Matrix(a).mmul(new Matrix(b))),
        );
        expectClose(read(machine, transposeRows(machine, left)), wanted(new Matrix(a).transpose()));
      }),
  );
});
