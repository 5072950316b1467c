import type { Extent } from "../../../stages/geometry/index.js";
import { point } from "./table.js";

/** A solid's box and unit on one line: data in the wrong unit show nowhere else. */
export const describeExtent = ({ bounds: [min, max], unit }: Extent): string =>
  `${point(min)} to ${point(max)}${unit === undefined ? "" : `, in ${/^\d/.test(unit) ? "units of " : ""}${unit}`}`;
