/** In millimetres. */
const LENGTHS: Readonly<Record<string, number>> = {
  nm: 1e-6,
  µm: 1e-3,
  mm: 1,
  cm: 10,
  dm: 100,
  m: 1000,
  km: 1e6,
  in: 25.4,
  ft: 304.8,
};

/** The length that 1 stands for once coordinates are multiplied by `scale`: 0.001 makes mm into m, and 2 into 0.5 mm. */
export function scaledUnit(unit: string, scale: number): string {
  const length = LENGTHS[unit] / scale;
  const known = Object.keys(LENGTHS).find((name) => Math.abs(LENGTHS[name] / length - 1) < 1e-5);
  return known ?? `${Number((1 / scale).toPrecision(6))} ${unit}`;
}

/** The remedy for a setting of CAD parts that is given for another file. */
export const leaveOut = (key: string): string =>
  key === "unit" ? 'Convert its coordinates with "scale": 0.001 makes mm into m.' : "Leave it out.";
