// Between the two ways in which a vector holds an unknown of several slots; see vector-space.ts.

import { get, set } from "../../numerics/kernels/simd";
import { firstGroup, lastGroup } from "./groups";

/** Puts the sum over each group's slots in its leader, or nothing if it is prescribed and that is not wanted. */
export function gatherGroups(
  task: i32,
  _scratch: usize,
  count: i32,
  start: usize,
  slots: usize,
  leaders: usize,
  fixed: usize,
  vector: usize,
  prescribedRows: bool,
): void {
  for (let group = firstGroup(task), last = lastGroup(task, count); group < last; group++) {
    let total = 0.0;
    for (let n = get<i32>(start, group), stop = get<i32>(start, group + 1); n < stop; n++) {
      total += get<f64>(vector, get<i32>(slots, n));
      set<f64>(vector, get<i32>(slots, n), 0);
    }
    if (prescribedRows || !get<i32>(fixed, group)) set<f64>(vector, get<i32>(leaders, group), total);
  }
}

/** Copies each leader's value to all its group's slots, or zero if it is prescribed. */
export function spreadGroups(
  task: i32,
  _scratch: usize,
  count: i32,
  start: usize,
  slots: usize,
  leaders: usize,
  fixed: usize,
  vector: usize,
): void {
  for (let group = firstGroup(task), last = lastGroup(task, count); group < last; group++) {
    const value = get<i32>(fixed, group) ? 0 : get<f64>(vector, get<i32>(leaders, group));
    for (let n = get<i32>(start, group), stop = get<i32>(start, group + 1); n < stop; n++)
      set<f64>(vector, get<i32>(slots, n), value);
  }
}
