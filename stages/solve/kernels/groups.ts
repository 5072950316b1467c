// What the stencil leaves to do on the groups: their sparse rows, and the sums over their slots.

import { get, set } from "../../numerics/kernels/simd";

export const GROUPS_PER_TASK = 512;

@unmanaged
export class Skin {
  count: i32;
  start: usize;
  slots: usize;
  leaders: usize;
  fixed: usize;
  rowStart: usize;
  columns: usize;
  values: usize;
  rowSums: usize;
}

export function firstGroup(task: i32): i32 {
  return task * GROUPS_PER_TASK;
}

export function lastGroup(task: i32, count: i32): i32 {
  return min(count, (task + 1) * GROUPS_PER_TASK);
}

/* @inline */
export function sumSlots<T>(skin: Skin, group: i32, vector: usize): f64 {
  let total = 0.0;
  for (let n = get<i32>(skin.start, group), stop = get<i32>(skin.start, group + 1); n < stop; n++)
    total += <f64>get<T>(vector, get<i32>(skin.slots, n));
  return total;
}

/* @inline */
export function fillSlots<T>(skin: Skin, group: i32, vector: usize, value: T): void {
  for (let n = get<i32>(skin.start, group), stop = get<i32>(skin.start, group + 1); n < stop; n++)
    set<T>(vector, get<i32>(skin.slots, n), value);
}

/* @inline */
function rowProduct<T>(skin: Skin, group: i32, x: usize): f64 {
  const leaders = skin.leaders,
    columns = skin.columns,
    values = skin.values;
  const own = <f64>get<T>(x, get<i32>(leaders, group));
  let even = get<f64>(skin.rowSums, group) * own,
    odd = 0.0;
  let e = get<i32>(skin.rowStart, group);
  const last = get<i32>(skin.rowStart, group + 1) - 1;
  for (; e < last; e += 2) {
    even += get<f64>(values, e) * (<f64>get<T>(x, get<i32>(leaders, get<i32>(columns, e))) - own);
    odd += get<f64>(values, e + 1) * (<f64>get<T>(x, get<i32>(leaders, get<i32>(columns, e + 1))) - own);
  }
  if (e == last)
    even += get<f64>(values, e) * (<f64>get<T>(x, get<i32>(leaders, get<i32>(columns, e))) - own);
  return even + odd;
}

/** Completes a residual, and gathers each group's into its leader. */
/* @inline */
function groupResidual<T>(
  task: i32,
  skin: Skin,
  scale: f64,
  x: usize,
  out: usize,
  prescribedRows: bool,
): void {
  for (let group = firstGroup(task), stop = lastGroup(task, skin.count); group < stop; group++) {
    const wanted = prescribedRows || !get<i32>(skin.fixed, group);
    const total = wanted ? sumSlots<T>(skin, group, out) - scale * rowProduct<T>(skin, group, x) : 0;
    fillSlots<T>(skin, group, out, <T>0);
    set<T>(out, get<i32>(skin.leaders, group), <T>total);
  }
}

export function groupResidual64(
  task: i32,
  _scratch: usize,
  skin: usize,
  x: usize,
  out: usize,
  prescribedRows: bool,
): void {
  groupResidual<f64>(task, changetype<Skin>(skin), 1, x, out, prescribedRows);
}

export function groupResidual32(
  task: i32,
  _scratch: usize,
  skin: usize,
  scale: f64,
  x: usize,
  out: usize,
): void {
  groupResidual<f32>(task, changetype<Skin>(skin), scale, x, out, false);
}

/** Completes a smoothing step. A group on a trace keeps its residual for the spline smoother, and its value is `pending`. */
export function relaxGroups(
  task: i32,
  _scratch: usize,
  skin: Skin,
  scale: f64,
  inverses: usize,
  traceSlots: usize,
  pending: usize,
  x: usize,
  out: usize,
  step: f64,
): void {
  for (let group = firstGroup(task), stop = lastGroup(task, skin.count); group < stop; group++) {
    const leader = get<i32>(skin.leaders, group);
    let residual = 0.0,
      value = 0.0;
    if (!get<i32>(skin.fixed, group)) {
      residual = sumSlots<f32>(skin, group, out) - (x ? scale * rowProduct<f32>(skin, group, x) : 0);
      value = (x ? <f64>get<f32>(x, leader) : 0) + step * <f64>get<f32>(inverses, group) * residual;
    }
    if (traceSlots && get<i32>(traceSlots, group)) {
      fillSlots<f32>(skin, group, out, 0);
      set<f32>(out, leader, <f32>residual);
      set<f32>(pending, group, <f32>value);
    } else fillSlots<f32>(skin, group, out, <f32>value);
  }
}

/** Takes the groups' share out of the slots' inverse row sizes, and adds their sparse rows to it. */
export function invertGroups(
  task: i32,
  _scratch: usize,
  skin: Skin,
  scale: f64,
  slotInverses: usize,
  inverses: usize,
  diagonals: usize,
): void {
  for (let group = firstGroup(task), stop = lastGroup(task, skin.count); group < stop; group++) {
    let size = 0.0;
    for (let n = get<i32>(skin.start, group); n < get<i32>(skin.start, group + 1); n++) {
      const inverse = <f64>get<f32>(slotInverses, get<i32>(skin.slots, n));
      if (inverse > 0) size += 1 / inverse;
    }
    let diagonal = size;
    for (let e = get<i32>(skin.rowStart, group); e < get<i32>(skin.rowStart, group + 1); e++) {
      const entry = scale * abs(get<f64>(skin.values, e));
      size += entry;
      if (get<i32>(skin.columns, e) == group) diagonal += entry;
    }
    fillSlots<f32>(skin, group, slotInverses, 0);
    set<f32>(inverses, group, get<i32>(skin.fixed, group) || size == 0 ? 0 : <f32>(1 / size));
    set<f32>(diagonals, group, <f32>diagonal);
  }
}

export function sumRows(
  task: i32,
  _scratch: usize,
  count: i32,
  start: usize,
  values: usize,
  sums: usize,
): void {
  for (let group = firstGroup(task), stop = lastGroup(task, count); group < stop; group++) {
    let total = 0.0;
    for (let e = get<i32>(start, group); e < get<i32>(start, group + 1); e++) total += get<f64>(values, e);
    set<f64>(sums, group, total);
  }
}
