import {
  ALONG,
  cornerEnds,
  edgeCorner,
  edgeEnds,
  sideEnds,
  type Ends,
} from "../../../stages/geometry/index.js";
import {
  bSplinesAt,
  mapAlong,
  minus,
  range,
  type BandRow,
  type Point,
} from "../../../stages/numerics/index.js";
import { bezierSpace } from "./bezier.js";
import { edgeKey, type Hex, type HexMesh } from "./hex-mesh.js";

/** Evenly spaced samples of the unit cube, the last axis running fastest. */
export interface Lattice {
  /** Each corner's trilinear function's gradient: three numbers a sample. */
  readonly gradients: readonly Float64Array[];
  /** The determinants of a quarter of a straight tetrahedron, up to a factor. */
  readonly straight: Float64Array;
  readonly values: readonly BandRow[];
  readonly slopes: readonly BandRow[];
}

/** A block's Jacobian matrices: nine numbers a sample, the three columns in turn. */
export interface Jacobians {
  readonly lattice: Lattice;
  readonly matrices: Float64Array;
}

export const determinantAt = (m: Float64Array, at: number): number =>
  m[at] * (m[at + 4] * m[at + 8] - m[at + 5] * m[at + 7]) +
  m[at + 1] * (m[at + 5] * m[at + 6] - m[at + 3] * m[at + 8]) +
  m[at + 2] * (m[at + 3] * m[at + 7] - m[at + 4] * m[at + 6]);

/** Updates the matrices for a move of one corner, which must not be the end of a curved edge. */
export function shiftCorner({ lattice, matrices }: Jacobians, corner: number, shift: Point): void {
  const gradient = lattice.gradients[corner];
  for (let column = 0; column < gradient.length; column++)
    for (let c = 0; c < 3; c++) matrices[3 * column + c] += gradient[column] * shift[c];
}

export function latticeOf(count: number, degree: number): Lattice {
  const abscissas = range(count).map((i) => i / (count - 1));
  const samples = abscissas.flatMap((x) => abscissas.flatMap((y) => abscissas.map((z) => [x, y, z])));
  const gradients = range(8).map((corner) => {
    const ends = cornerEnds(corner);
    const slope = (t: readonly number[], along: number): number =>
      ends.reduce(
        (value, end, axis) => value * (axis === along ? 2 * end - 1 : end ? t[axis] : 1 - t[axis]),
        1,
      );
    return Float64Array.from(samples.flatMap((t) => range(3).map((along) => slope(t, along))));
  });
  const values = abscissas.map((t) => bSplinesAt(bezierSpace(degree), t));
  const slopes = values.map(({ first, slopes }) => ({ first, values: slopes }));
  const lattice = { gradients, values, slopes, straight: new Float64Array(samples.length) };
  const matrices = new Float64Array(9 * samples.length);
  for (const corner of range(8)) {
    const [i, j, k] = cornerEnds(corner);
    shiftCorner({ lattice, matrices }, corner, [
      i / (1 + i + j + k),
      j / (1 + i + j + k),
      k / (1 + i + j + k),
    ]);
  }
  return { ...lattice, straight: lattice.straight.map((_, sample) => determinantAt(matrices, 9 * sample)) };
}

/** Gives one part of a control net its points, and blends the change linearly into the rest (Gordon and Hall). */
function impose(net: Float64Array, degree: number, ends: Ends, targets: readonly Point[]): void {
  const n = degree + 1;
  const [first, last] = [0, degree].map((bound) => ends.map((end) => (end === ALONG ? bound : end * degree)));
  // A change reaches the whole net across the part, and only its own row along it.
  const from = (axis: number, own: number): number => (ends[axis] === ALONG ? own : 0);
  const to = (axis: number, own: number): number => (ends[axis] === ALONG ? own : degree);
  for (let i = first[0], next = 0; i <= last[0]; i++)
    for (let j = first[1]; j <= last[1]; j++)
      for (let k = first[2]; k <= last[2]; k++, next++)
        for (let c = 0; c < 3; c++) {
          const change = (targets[next][c] - net[3 * ((i * n + j) * n + k) + c]) / degree ** 3;
          for (let x = from(0, i), xEnd = to(0, i); x <= xEnd; x++)
            for (let y = from(1, j), yEnd = to(1, j); y <= yEnd; y++) {
              const share = change * (degree - Math.abs(x - i)) * (degree - Math.abs(y - j));
              for (let z = from(2, k), zEnd = to(2, k); z <= zEnd; z++)
                net[3 * ((x * n + y) * n + z) + c] += share * (degree - Math.abs(z - k));
            }
        }
}

const EDGE_CORNERS = range(12).map((edge) => [edgeCorner(edge, 0), edgeCorner(edge, 1)]);

export const curvesOf = ({ curves }: HexMesh, { corners }: Hex): (readonly number[] | undefined)[] =>
  EDGE_CORNERS.map(([from, to]) => curves.get(edgeKey(corners[from], corners[to])));

/** The Jacobians of the transfinite interpolant of a block's sides. */
export function jacobiansOf(mesh: HexMesh, hex: Hex, lattice: Lattice): Jacobians {
  const { degree, points } = mesh;
  const offsets = (indices: readonly number[]): Point[] =>
    indices.map((index) => minus(points[index], points[hex.corners[0]]));
  const jacobians = { lattice, matrices: new Float64Array(9 * lattice.straight.length) };
  const curves = curvesOf(mesh, hex);
  if (!curves.some(Boolean)) {
    offsets(hex.corners).forEach((offset, corner) => shiftCorner(jacobians, corner, offset));
    return jacobians;
  }
  const net = new Float64Array(3 * (degree + 1) ** 3);
  offsets(hex.corners).forEach((offset, corner) => impose(net, degree, cornerEnds(corner), [offset]));
  curves.forEach((curve, edge) => curve && impose(net, degree, edgeEnds(edge), offsets(curve)));
  hex.sides.forEach((side, number) => side?.net && impose(net, degree, sideEnds(number), offsets(side.net)));
  for (let along = 0; along < 3; along++) {
    const shape = [degree + 1, degree + 1, degree + 1, 3];
    let column: Float64Array = net;
    for (let axis = 2; axis >= 0; axis--) {
      column = mapAlong(column, shape, axis, axis === along ? lattice.slopes : lattice.values);
      shape[axis] = lattice.values.length;
    }
    for (let sample = 0; sample < lattice.straight.length; sample++)
      for (let c = 0; c < 3; c++) jacobians.matrices[9 * sample + 3 * along + c] = column[3 * sample + c];
  }
  return jacobians;
}

/** The least determinant over the mean one, each relative to a straight tetrahedron's: 1 for that, negative if folded. */
export function soundnessOf({ lattice: { straight }, matrices }: Jacobians): {
  soundness: number;
  scale: number;
} {
  let [least, total] = [Infinity, 0];
  for (let sample = 0; sample < straight.length; sample++) {
    const relative = determinantAt(matrices, 9 * sample) / straight[sample];
    least = Math.min(least, relative);
    total += Math.abs(relative);
  }
  const scale = total / straight.length;
  return { soundness: least / scale || 0, scale };
}
