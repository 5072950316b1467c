/**
 * A dense square matrix as two lower triangles in row-major arrays: its own, and that of its transpose.
 * `stride` is a multiple of `TILE`; what lies outside the triangles is scratch.
 */
export interface Front {
  readonly size: number;
  readonly stride: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Whether `upper` is only scratch before the elimination. */
  readonly symmetric: boolean;
}

const TILE = 4;
const PANEL = 64;

export const wholeTiles = (count: number): number => TILE * Math.ceil(count / TILE);

/** The eliminated columns [from, to) act on the columns [left, right), which are whole tiles. */
interface Update {
  readonly from: number;
  readonly to: number;
  readonly left: number;
  readonly right: number;
}

/** a[i, j] −= Σₚ a[i, p]·b[j, p] for i ≥ j, on 4 × 2 entries at once. */
function subtractProducts(
  a: Float64Array,
  b: Float64Array,
  stride: number,
  { from, to, left, right }: Update,
): void {
  for (let i = left; i < stride; i += TILE) {
    const r0 = i * stride,
      r1 = r0 + stride,
      r2 = r1 + stride,
      r3 = r2 + stride;
    for (let j = left, end = Math.min(right, i + TILE); j < end; j += 2) {
      const c0 = j * stride,
        c1 = c0 + stride;
      let s00 = 0,
        s01 = 0,
        s10 = 0,
        s11 = 0,
        s20 = 0,
        s21 = 0,
        s30 = 0,
        s31 = 0;
      for (let p = from; p < to; p++) {
        const b0 = b[(c0 + p) | 0],
          b1 = b[(c1 + p) | 0];
        const a0 = a[(r0 + p) | 0],
          a1 = a[(r1 + p) | 0],
          a2 = a[(r2 + p) | 0],
          a3 = a[(r3 + p) | 0];
        s00 += a0 * b0;
        s01 += a0 * b1;
        s10 += a1 * b0;
        s11 += a1 * b1;
        s20 += a2 * b0;
        s21 += a2 * b1;
        s30 += a3 * b0;
        s31 += a3 * b1;
      }
      a[r0 + j] -= s00;
      a[r0 + j + 1] -= s01;
      a[r1 + j] -= s10;
      a[r1 + j + 1] -= s11;
      a[r2 + j] -= s20;
      a[r2 + j + 1] -= s21;
      a[r3 + j] -= s30;
      a[r3 + j + 1] -= s31;
    }
  }
}

function update({ lower, upper, stride, symmetric }: Front, columns: Update): void {
  subtractProducts(lower, upper, stride, columns);
  if (!symmetric) subtractProducts(upper, lower, stride, columns);
}

/** Eliminates column p, and applies it to the columns before `right`. `scale` is the size of its row. */
function eliminateColumn(front: Front, p: number, right: number, scale: number): void {
  const { size, stride, lower, upper, symmetric } = front;
  const diagonal = p * stride + p;
  if (Math.abs(lower[diagonal]) < 1e-10 * scale) lower[diagonal] = 1e-8 * scale;
  const inverse = 1 / lower[diagonal];
  for (let i = p + 1; i < size; i++) {
    const row = i * stride;
    if (symmetric) upper[row + p] = lower[row + p];
    const factor = (lower[row + p] *= inverse);
    for (let j = p + 1; j < right && j <= i; j++) {
      lower[row + j] -= factor * upper[j * stride + p];
      if (!symmetric) upper[row + j] -= upper[row + p] * lower[j * stride + p];
    }
  }
}

/**
 * Eliminates one leading unknown for each of `scales`, in place. Their columns then hold L in `lower`, with the
 * pivots on its diagonal, and Uᵀ in `upper`; the other columns hold the Schur complement.
 * Rows are never exchanged: a pivot that vanishes beside its row's scale is replaced by a small one.
 */
export function eliminate(front: Front, scales: Float64Array): void {
  for (let panel = 0; panel < scales.length; panel += PANEL) {
    const end = Math.min(panel + PANEL, scales.length);
    for (let tile = panel; tile < end; tile += TILE) {
      update(front, { from: panel, to: tile, left: tile, right: tile + TILE });
      for (let p = tile; p < Math.min(tile + TILE, end); p++)
        eliminateColumn(front, p, tile + TILE, scales[p]);
    }
    update(front, { from: panel, to: end, left: wholeTiles(end), right: front.stride });
  }
}
