import {
  gaussLegendre,
  lagrangeAt,
  lobattoPoints,
  NO_ADDRESS,
  range,
  remembered,
  type Address,
  type Machine,
} from "../numerics/index.js";

type Matrix = readonly (readonly number[])[];

const transposed = (matrix: Matrix): Matrix => matrix[0].map((_, j) => matrix.map((row) => row[j]));

/** Each number in both lanes. */
export function loadPairs(machine: Machine, numbers: readonly number[]): Address {
  const pairs = new Float64Array(2 * numbers.length);
  for (let n = 0; n < pairs.length; n++) pairs[n] = numbers[n >> 1];
  return machine.upload(pairs);
}

function lagrangeMatrices(nodes: readonly number[], points: readonly number[]): [Matrix, Matrix] {
  const rows = points.map((t) => lagrangeAt(nodes, t));
  return [rows.map(({ values }) => values), rows.map(({ slopes }) => slopes)];
}

/** A matrix that is symmetric or antisymmetric about its centre, as kernels/even-odd.ts takes it. */
const folded = (matrix: Matrix): number[] =>
  matrix.flatMap((row) =>
    row.map((entry, j) => (row[row.length - 1 - j] + (2 * j < row.length ? entry : -entry)) / 2),
  );

/** The highest degree that kernels/even-odd.ts is compiled for. */
const MOST_FOLDED = 7;

/** The tables of one variable in a machine's memory, each loaded once. */
export interface Tables {
  /** The Lagrange functions of a degree at some points; or room for as many B-splines. Degree 0 is the constant. */
  readonly line: (degree: number, points: readonly number[], splines?: boolean) => Address;
  /** The fast form of three such lines, if they are the degree's own Gauss rule. */
  readonly folded: (degree: number, lines: readonly (readonly number[])[]) => Address;
}

export function tablesIn(machine: Machine): Tables {
  const loaded = new Map<string, Address>();
  const load = (...matrices: Matrix[]): Address => {
    const numbers: number[] = [];
    for (const matrix of matrices) for (const row of matrix) numbers.push(...row);
    return loadPairs(machine, numbers);
  };
  const line: Tables["line"] = (degree, points, splines = false) =>
    remembered(loaded, `${degree} ${splines} ${points.join()}`, () => {
      const [values, slopes] = lagrangeMatrices(degree > 0 ? lobattoPoints(degree) : [0], points);
      const product = (a: Matrix, b: Matrix): Matrix =>
        transposed(a.map((row, q) => row.map((entry, f) => entry * b[q][f])));
      return machine.record("Table", {
        functions: degree + 1,
        points: points.length,
        abscissae: loadPairs(machine, points),
        values: splines ? NO_ADDRESS : load(values),
        slopes: load(slopes),
        valuesBack: load(transposed(values)),
        slopesBack: load(transposed(slopes)),
        products: load(product(values, values), product(values, slopes), product(slopes, slopes)),
      });
    });
  return {
    line,
    folded: (degree, lines) => {
      if (degree === 1 || degree > MOST_FOLDED || lines.some(({ length }) => length !== degree + 1))
        return NO_ADDRESS;
      const gauss = gaussLegendre(degree + 1).points;
      if (!lines.every((points) => range(degree + 1).every((q) => points[q] === gauss[q]))) return NO_ADDRESS;
      return remembered(loaded, `folded ${degree}`, () => {
        const forward = [
          lagrangeMatrices(lobattoPoints(degree), gauss)[0],
          lagrangeMatrices(gauss, gauss)[1],
        ];
        return load([...forward, ...forward.map(transposed)].map(folded));
      });
    },
  };
}
