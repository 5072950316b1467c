// Short names for memory access and for arithmetic on two doubles at once. All are small enough to be inlined.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}
export function both(value: f64): v128 {
  return f64x2.splat(value);
}
/** a + b·c */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(a, mul(b, c));
}
/** a·b − c·d */
export function minor(a: v128, b: v128, c: v128, d: v128): v128 {
  return sub(mul(a, b), mul(c, d));
}
export function dot3(a: v128, b: v128, c: v128, x: v128, y: v128, z: v128): v128 {
  return mulAdd(mulAdd(mul(a, x), b, y), c, z);
}
export function laneSum(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** Entry `index` of an array of pairs. */
export function pair(base: usize, index: i32 = 0): v128 {
  return v128.load(base + <usize>(index << 4));
}
export function setPair(base: usize, index: i32, value: v128): void {
  v128.store(base + <usize>(index << 4), value);
}
export function addPair(base: usize, index: i32, value: v128): void {
  setPair(base, index, add(pair(base, index), value));
}

/** The address of entry `index` of an array of T. */
export function at<T>(base: usize, index: i32): usize {
  return base + <usize>(index << alignof<T>());
}
export function get<T>(base: usize, index: i32): T {
  return load<T>(at<T>(base, index));
}
export function set<T>(base: usize, index: i32, value: T): void {
  store<T>(at<T>(base, index), value);
}
export function increase<T>(base: usize, index: i32, value: T): void {
  set<T>(base, index, get<T>(base, index) + value);
}

/** Pair `index` of a single-precision vector, in double precision. */
export function promoted(single: usize, index: i32 = 0): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at<f64>(single, index)));
}

export function setDemoted(single: usize, index: i32, value: v128): void {
  v128.store64_lane(at<f64>(single, index), f32x4.demote_f64x2_zero(value), 0);
}
