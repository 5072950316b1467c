import * as E from "fp-ts/lib/Either.js";
import type { Parameters } from "../../stages/fields/index.js";
import {
  ball,
  box,
  bump,
  cylinder,
  ellipsoid,
  fromPatches,
  pipe,
  shell,
  torus,
  type Solid,
} from "../../stages/geometry/index.js";
import { invalidInput, type NefemError, type Result } from "../../stages/numerics/index.js";
import { decode } from "./codecs/codec.js";
import { geometryCodec, isSolid } from "./codecs/geometry.js";
import type { Geometry, Shape } from "./geometry.js";

type Constructors = { readonly [S in Shape<number> as S["shape"]]: (dimensions: S) => Result<Solid> };

const SHAPES: Constructors = { box, bump, cylinder, pipe, ball, ellipsoid, shell, torus };

function build(geometry: Geometry<number>): Result<Solid> {
  if (isSolid(geometry)) return E.right(geometry);
  if ("patches" in geometry) return fromPatches(geometry.patches);
  if ("file" in geometry)
    return E.left(
      invalidInput(
        "file",
        geometry.file,
        "A file must be read first. Give the solid from `await loadGeometry(path)` as the geometry.",
      ),
    );
  return (SHAPES[geometry.shape] as (dimensions: Shape<number>) => Result<Solid>)(geometry);
}

const underGeometry = (error: NefemError): NefemError => ({
  ...error,
  place: error.place ? `geometry.${error.place}` : "geometry",
});

/** The solid of a shape or of patches, whose dimensions may use the parameters. A solid is passed through. */
export const buildGeometry = (geometry: Geometry, parameters: Parameters = {}): Result<Solid> =>
  E.flatMap(decode(geometryCodec(parameters), geometry, ["geometry"]), (decoded) =>
    E.mapLeft(underGeometry)(build(decoded)),
  );
