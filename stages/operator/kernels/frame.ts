// The geometry at a batch's points, as the rows that a program reads.

import { fillRow, REGION_ROW, TIME_ROW } from "../../numerics/kernels/host";
import { both, div, dot3, get, minor, mul, mulAdd, pair, setPair, sub } from "../../numerics/kernels/simd";
import { evaluateField } from "./element";
import {
  Batch,
  COFACTOR_ROW,
  Element,
  Kind,
  LOCAL_ROW,
  MEASURE_ROW,
  NO_SIDE,
  Pass,
  READS_CLOCK,
  READS_FRAME,
  READS_LOCAL,
  READS_POSITION,
  READS_REGION,
} from "./records";
import { gather, gridOf, listRuns } from "./restriction";
import { copyPairs, MAP_JETS, rowOf, Work } from "./work";

/* @inline */
function next(row: usize, stride: usize, value: v128): usize {
  v128.store(row, value);
  return row + stride;
}

/** Writes the cofactors, 1 / det J and the measure, from the tangents a, b and c. */
/* @inline */
function setFrame(
  row: usize,
  stride: usize,
  weight: v128,
  ax: v128,
  ay: v128,
  az: v128,
  bx: v128,
  by: v128,
  bz: v128,
  cx: v128,
  cy: v128,
  cz: v128,
): void {
  const ux = minor(by, cz, bz, cy),
    uy = minor(bz, cx, bx, cz),
    uz = minor(bx, cy, by, cx);
  const determinant = dot3(ax, ay, az, ux, uy, uz);
  row = next(next(next(row, stride, ux), stride, uy), stride, uz);
  row = next(row, stride, minor(cy, az, cz, ay));
  row = next(row, stride, minor(cz, ax, cx, az));
  row = next(row, stride, minor(cx, ay, cy, ax));
  row = next(row, stride, minor(ay, bz, az, by));
  row = next(row, stride, minor(az, bx, ax, bz));
  row = next(row, stride, minor(ax, by, ay, bx));
  next(next(row, stride, div(both(1), determinant)), stride, mul(weight, determinant));
}

/** A trilinear coordinate along the line (β, ζ): its value, ∂β and ∂ζ, each at α = 0 and with its rise along α. */
/* @inline */
function setLine(terms: usize, beta: v128, zeta: v128, line: usize, at: i32): void {
  const slope = mulAdd(pair(terms, at + 2), pair(terms, at + 6), zeta);
  setPair(line, at, mulAdd(mulAdd(pair(terms, at), pair(terms, at + 4), zeta), slope, beta));
  setPair(line, at + 2, slope);
  setPair(line, at + 4, mulAdd(pair(terms, at + 4), pair(terms, at + 6), beta));
}

/* @inline */
function along(line: usize, at: i32, alpha: v128): v128 {
  return mulAdd(pair(line, at), pair(line, at + 1), alpha);
}

/** Trilinear cells need nothing stored: the map is the polynomial with eight coefficients for each coordinate. */
function mapTrilinear(work: Work, pass: Pass, kind: Kind, input: usize): void {
  const map = kind.map,
    stride = <usize>work.strideBytes;
  const terms = rowOf(work, MAP_JETS),
    line = terms + 3 * 128;
  for (let c = 0, own = terms; c < 3; c++, own += 128) {
    const reference = gather(work, map, pass.coordinates + c * pass.rowBytes, own);
    for (let bit = 1; bit < 8; bit <<= 1)
      for (let corner = bit; corner < 8; corner = (corner + 1) | bit)
        setPair(own, corner, sub(pair(own, corner), pair(own, corner - bit)));
    setPair(own, 0, reference);
  }
  const alphas = map.along0.abscissae,
    last = alphas + (map.along0.points << 4);
  let weight = kind.weights;
  for (let k = 0; k < map.along2.points; k++)
    for (let j = 0; j < map.along1.points; j++) {
      const beta = pair(map.along1.abscissae, j),
        zeta = pair(map.along2.abscissae, k);
      setLine(terms, beta, zeta, line, 0);
      setLine(terms, beta, zeta, line, 1);
      setLine(terms, beta, zeta, line, 8);
      setLine(terms, beta, zeta, line, 9);
      setLine(terms, beta, zeta, line, 16);
      setLine(terms, beta, zeta, line, 17);
      if (pass.reads & READS_POSITION)
        for (let at = alphas, to = input; at < last; at += 16, to += 16) {
          const alpha = pair(at);
          next(
            next(next(to, stride, along(line, 0, alpha)), stride, along(line, 8, alpha)),
            stride,
            along(line, 16, alpha),
          );
        }
      if (pass.reads & READS_FRAME)
        for (
          let at = alphas, to = input + COFACTOR_ROW * stride;
          at < last;
          at += 16, to += 16, weight += 16
        ) {
          const alpha = pair(at);
          setFrame(
            to,
            stride,
            pair(weight),
            pair(line, 1),
            pair(line, 9),
            pair(line, 17),
            along(line, 2, alpha),
            along(line, 10, alpha),
            along(line, 18, alpha),
            along(line, 4, alpha),
            along(line, 12, alpha),
            along(line, 20, alpha),
          );
        }
      input += last - alphas;
    }
}

function mapEnhanced(work: Work, pass: Pass, batch: Batch, input: usize): void {
  const kind = batch.kind,
    stride = <usize>work.strideBytes,
    jets = rowOf(work, MAP_JETS);
  const framed = (pass.reads & READS_FRAME) != 0;
  for (let c = 0; c < 3; c++) {
    evaluateField(
      work,
      kind.map,
      batch,
      pass.coordinates + c * pass.rowBytes,
      jets + 4 * c * stride,
      true,
      framed,
    );
    copyPairs(input + c * stride, jets + 4 * c * stride, kind.points);
  }
  for (let q = 0; framed && q < kind.points; q++) {
    const a = jets + stride + (q << 4),
      b = a + stride,
      c = b + stride,
      y = 4 * stride,
      z = 8 * stride;
    setFrame(
      input + COFACTOR_ROW * stride + (q << 4),
      stride,
      pair(kind.weights, q),
      pair(a),
      pair(a + y),
      pair(a + z),
      pair(b),
      pair(b + y),
      pair(b + z),
      pair(c),
      pair(c + y),
      pair(c + z),
    );
  }
}

/** A side's cofactor is its normal times the element of area. At a pole both are zero. */
function setNormals(kind: Kind, input: usize, stride: usize): void {
  for (let q = 0; q < kind.points; q++, input += 16) {
    const cofactor = input + (COFACTOR_ROW + 3 * (kind.side >> 1)) * stride;
    const a = pair(cofactor),
      b = pair(cofactor + stride),
      c = pair(cofactor + 2 * stride);
    const area = f64x2.sqrt(dot3(a, b, c, a, b, c));
    const scale = v128.and(div(both(kind.side & 1 ? 1 : -1), area), f64x2.gt(area, both(0)));
    next(next(next(input + 3 * stride, stride, mul(scale, a)), stride, mul(scale, b)), stride, mul(scale, c));
    setPair(input + MEASURE_ROW * stride, 0, mul(area, pair(kind.weights, q)));
  }
}

function setLocal(map: Element, row: usize, stride: usize): void {
  for (let k = 0; k < map.along2.points; k++)
    for (let j = 0; j < map.along1.points; j++)
      for (let i = 0; i < map.along0.points; i++, row += 16) {
        setPair(row, 0, pair(map.along0.abscissae, i));
        setPair(row + stride, 0, pair(map.along1.abscissae, j));
        setPair(row + 2 * stride, 0, pair(map.along2.abscissae, k));
      }
}

export function mapBatch(work: Work, pass: Pass, batch: Batch, input: usize): void {
  const kind = batch.kind;
  if (pass.reads & READS_LOCAL) setLocal(kind.map, input + LOCAL_ROW * work.strideBytes, work.strideBytes);
  if (pass.reads & READS_REGION) {
    const regions = f64x2(<f64>gridOf(kind.map, batch, 0).region, <f64>gridOf(kind.map, batch, 1).region);
    fillRow(input, REGION_ROW, work.strideBytes, kind.points, regions);
  }
  for (let n = 0; pass.reads & READS_CLOCK && n < 2; n++)
    fillRow(input, TIME_ROW + n, work.strideBytes, kind.points, both(get<f64>(pass.clock, n)));
  if (!(pass.reads & (READS_POSITION | READS_FRAME))) return;
  listRuns(work, kind.map, batch);
  if (kind.map.termCount) mapEnhanced(work, pass, batch, input);
  else mapTrilinear(work, pass, kind, input);
  if (kind.side != NO_SIDE && pass.reads & READS_FRAME) setNormals(kind, input, work.strideBytes);
}
