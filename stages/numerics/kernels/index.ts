export { countColumns, countProduct, fillProduct, transpose } from "./sparse";

export function clear(task: i32, _scratch: usize, start: usize, end: usize, perTask: usize): void {
  const from = start + <usize>task * perTask;
  const stop = from + min(perTask, end - from);
  // memory.fill goes a byte at a time in a shared memory. Allocations are whole cache lines, so none is overrun.
  for (let address = from; address < stop; address += 16) v128.store(address, i32x4.splat(0));
}
