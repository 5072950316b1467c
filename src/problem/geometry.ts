import type { Layer, Solid } from "../../stages/geometry/index.js";
import type { SolidChoice } from "../formats/pick-solids.js";
import type { Triple } from "../../stages/numerics/index.js";

/** A number, or an expression in the parameters. */
export type Dimension = number | string;

interface Layered<D> {
  /** From the inside out. Each is a region. */
  readonly layers?: readonly Layer<D>[];
}

export type Shape<D = Dimension> =
  | { readonly shape: "box"; readonly size: Triple<D> }
  | { readonly shape: "bump"; readonly curvature: D }
  | ({ readonly shape: "cylinder"; readonly radius: D; readonly height: D } & Layered<D>)
  | ({ readonly shape: "pipe"; readonly inner: D; readonly outer: D; readonly height: D } & Layered<D>)
  | ({ readonly shape: "ball"; readonly radius: D } & Layered<D>)
  | { readonly shape: "ellipsoid"; readonly radii: Triple<D> }
  | ({ readonly shape: "shell"; readonly inner: D; readonly outer: D } & Layered<D>)
  | { readonly shape: "torus"; readonly major: D; readonly minor: D };

/** A NURBS patch. `points[i][j]` has i along u, and is not multiplied by its weight. */
export interface PatchDescription<D = Dimension> {
  readonly name?: string;
  readonly degrees: readonly [number, number];
  readonly knots: readonly [readonly D[], readonly D[]];
  readonly points: readonly (readonly Triple<D>[])[];
  readonly weights?: readonly (readonly D[])[];
}

export const UNITS = ["mm", "cm", "m", "in"] as const;

/** For STEP, IGES and Gmsh files; `scale` and `solid` are for any geometry file. */
export interface CadSettings {
  readonly scale?: number;
  readonly unit?: (typeof UNITS)[number];
  readonly tolerance?: number;
  readonly size?: number;
  readonly solid?: SolidChoice;
}

/** How a file is read, beyond what its user sets. */
export interface Reading {
  /** Whether to tell its regions apart even where `solid` is a number or left out. */
  readonly regions?: boolean;
  /** Hears of each step of long work. */
  readonly onStep?: (step: string) => void;
}

export interface GeometryFile extends CadSettings {
  readonly file: string;
}

export type Geometry<D = Dimension> =
  Shape<D> | { readonly patches: readonly PatchDescription<D>[] } | GeometryFile | Solid;
