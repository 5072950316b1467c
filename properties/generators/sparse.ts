import fc from "fast-check";
import { range, type SparseMatrix } from "../../stages/numerics/index.js";

export type Link = readonly [number, number];

/** The matrix with these entries on the diagonal and on both ends of each link. */
export function matrixOn(
  size: number,
  links: readonly Link[],
  entry: (row: number, column: number, neighbours: number) => number,
): SparseMatrix {
  const rows = range(size).map(() => new Set<number>());
  for (const [a, b] of links) {
    rows[a].add(b);
    rows[b].add(a);
  }
  const lists = rows.map((row, i) => [...row.add(i)]);
  const rowStart = new Int32Array(size + 1);
  lists.forEach((list, i) => (rowStart[i + 1] = rowStart[i] + list.length));
  return {
    size,
    rowStart,
    columns: Int32Array.from(lists.flat()),
    values: Float64Array.from(lists.flatMap((list, i) => list.map((j) => entry(i, j, list.length - 1)))),
  };
}

/** The links of a 27-point stencil. */
export function gridLinks(nx: number, ny: number, nz: number): Link[] {
  const steps = range(13).map((s) => [(s % 3) - 1, (Math.floor(s / 3) % 3) - 1, Math.floor(s / 9) - 1]);
  return range(nx * ny * nz).flatMap((node) =>
    steps.flatMap(([di, dj, dk]): Link[] => {
      const [i, j, k] = [
        (node % nx) + di,
        (Math.floor(node / nx) % ny) + dj,
        Math.floor(node / nx / ny) + dk,
      ];
      return i >= 0 && i < nx && j >= 0 && j < ny && k >= 0 ? [[node, i + nx * (j + ny * k)]] : [];
    }),
  );
}

const side = fc.integer({ min: 1, max: 9 });

/** Grids, and random graphs from scattered to dense. */
export const graphs: fc.Arbitrary<{ size: number; links: Link[] }> = fc.oneof(
  fc.tuple(side, side, side).map(([nx, ny, nz]) => ({ size: nx * ny * nz, links: gridLinks(nx, ny, nz) })),
  fc.integer({ min: 1, max: 200 }).chain((size) =>
    fc.record({
      size: fc.constant(size),
      links: fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1)), { maxLength: 6 * size, size: "max" }),
    }),
  ),
);
