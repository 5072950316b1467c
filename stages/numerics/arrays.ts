import ndarray, { type NdArray } from "ndarray";

/** An `ndarray` view without its setters. */
export interface ReadonlyArrayView {
  readonly data: Readonly<ArrayLike<number>>;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset: number;
  readonly size: number;
  get(...index: number[]): number;
  pick(...index: (number | null)[]): ReadonlyArrayView;
  lo(...index: number[]): ReadonlyArrayView;
  hi(...index: number[]): ReadonlyArrayView;
  step(...steps: number[]): ReadonlyArrayView;
  transpose(...axes: number[]): ReadonlyArrayView;
}

/** A view of numbers, row-major unless strides are given. A `Float64Array` is wrapped, not copied. */
export const view = (
  data: Float64Array | readonly number[],
  shape: readonly number[] = [data.length],
  stride?: readonly number[],
  offset?: number,
): ReadonlyArrayView =>
  ndarray(
    data instanceof Float64Array ? data : Float64Array.from(data),
    [...shape],
    stride && [...stride],
    offset,
  );

/** The same view, typed for ndarray-ops. Use it for operands that are only read. */
export const operand = (array: ReadonlyArrayView): NdArray<Float64Array> => array as NdArray<Float64Array>;

function isPacked({ shape, stride, offset, size, data }: ReadonlyArrayView): boolean {
  let expected = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    if (stride[axis] !== expected) return false;
    expected *= shape[axis];
  }
  return offset === 0 && size === data.length;
}

/** The entries in row-major order, for plain loops. They are the view's own where possible: do not write. */
export function entries(array: ReadonlyArrayView): Readonly<Float64Array> {
  const { data, shape, stride } = array;
  if (data instanceof Float64Array && isPacked(array)) return data;
  const packed = new Float64Array(array.size);
  let next = 0;
  const copy = (axis: number, from: number): void => {
    if (axis === shape.length) packed[next++] = data[from];
    else for (let i = 0; i < shape[axis]; i++) copy(axis + 1, from + i * stride[axis]);
  };
  copy(0, array.offset);
  return packed;
}

export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) indices.push(index);
  return indices;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const product = (values: readonly number[]): number =>
  values.reduce((total, value) => total * value, 1);

/** A table's entry, which is made when it is first asked for. */
export function remembered<Key, Value>(table: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!table.has(key)) table.set(key, make());
  return table.get(key) as Value;
}
