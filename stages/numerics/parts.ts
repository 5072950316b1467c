/** Combines numbers, entry by entry, over the processes that each hold a part of a mesh. All of them call it alike. */
export type AcrossParts = (values: readonly number[], how: "sum" | "min") => readonly number[];

export interface PartsOption {
  /** For work on a part of a mesh. */
  readonly acrossParts?: AcrossParts;
}

export const wholeMesh: AcrossParts = (values) => values;
