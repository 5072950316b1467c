// Tensor products of banded matrices, between the nets of two fields; see high-order/transfer.ts.

import { record } from "../../hybrid-mesh/kernels/records";
import { at, get, increase, set } from "../../numerics/kernels/simd";

/** One axis of a map. Row n has the entries from `starts[n]` up to the next, from column `firsts[n]` on. */
@unmanaged
class Band {
  rows: i32;
  columns: i32;
  starts: usize;
  firsts: usize;
  entries: usize;
}

/** The slots of both nets are an offset plus an index times a step for each axis. Only some planes may be mapped. */
@unmanaged
class NetMap {
  band0: Band;
  band1: Band;
  band2: Band;
  from: i32;
  from0: i32;
  from1: i32;
  from2: i32;
  to: i32;
  to0: i32;
  to1: i32;
  to2: i32;
  firstPlane: i32;
  lastPlane: i32;
}

/** Sums the source's lines that reach line (j, k) of the target. */
/* @inline */
function blendLines<From>(map: NetMap, j: i32, k: i32, source: usize, blend: usize): void {
  const across = map.band1,
    up = map.band2,
    length = map.band0.columns,
    step = at<From>(0, map.from0);
  for (let i = 0; i < length; i++) set<f64>(blend, i, 0);
  for (let c = get<i32>(up.starts, k), K = get<i32>(up.firsts, k); c < get<i32>(up.starts, k + 1); c++, K++)
    for (
      let b = get<i32>(across.starts, j), J = get<i32>(across.firsts, j);
      b < get<i32>(across.starts, j + 1);
      b++, J++
    ) {
      const weight = get<f64>(up.entries, c) * get<f64>(across.entries, b);
      let from = at<From>(source, map.from + J * map.from1 + K * map.from2);
      for (let to = blend, stop = at<f64>(blend, length); to < stop; to += 8, from += step)
        increase<f64>(to, 0, weight * <f64>load<From>(from));
    }
}

/* @inline */
function addMapped<From, To>(map: NetMap, factor: f64, source: usize, target: usize, blend: usize): void {
  const starts = map.band0.starts,
    firsts = map.band0.firsts,
    entries = map.band0.entries,
    length = map.band0.rows,
    step = at<To>(0, map.to0);
  for (let k = map.firstPlane; k <= map.lastPlane; k++)
    for (let j = 0; j < map.band1.rows; j++) {
      blendLines<From>(map, j, k, source, blend);
      for (
        let i = 0, e = 0, to = at<To>(target, map.to + j * map.to1 + k * map.to2);
        i < length;
        i++, to += step
      ) {
        let sum = 0.0;
        for (
          let from = at<f64>(blend, get<i32>(firsts, i)), stop = get<i32>(starts, i + 1);
          e < stop;
          e++, from += 8
        )
          sum += get<f64>(entries, e) * load<f64>(from);
        increase<To>(to, 0, <To>(factor * sum));
      }
    }
}

/** Adds the maps from `starts[task]` up to the next. One of the fields is in double precision, the other in single. */
export function mapNets(
  task: i32,
  blend: usize,
  maps: usize,
  starts: usize,
  fromDouble: bool,
  factor: f64,
  source: usize,
  target: usize,
): void {
  for (let n = get<i32>(starts, task); n < get<i32>(starts, task + 1); n++)
    if (fromDouble) addMapped<f64, f32>(record<NetMap>(maps, n), factor, source, target, blend);
    else addMapped<f32, f64>(record<NetMap>(maps, n), factor, source, target, blend);
}
