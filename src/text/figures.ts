/** Six significant digits, with an exponent for very small and very large numbers. */
export function figure(value: number, digits: number = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

export const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ",");

export const point = (coordinates: readonly number[]): string =>
  `(${coordinates.map((value) => figure(value)).join(", ")})`;
