import * as E from "fp-ts/lib/Either.js";
import * as t from "io-ts";
import type { Parameters } from "../../../stages/fields/index.js";
import type { Solid } from "../../../stages/geometry/index.js";
import type { SolidChoice } from "../../formats/pick-solids.js";
import { UNITS, type Geometry, type GeometryFile, type PatchDescription, type Shape } from "../geometry.js";
import { codec, described, isMapping, mismatch, oneOf, within, type Codec } from "./codec.js";
import { listOf, mappingOf, pairOf, tripleOf, withOneOf } from "./collections.js";
import { choice, COUNTING, FRACTION, label, POSITIVE, quantity } from "./scalars.js";

export const isSolid = (value: unknown): value is Solid =>
  isMapping(value) &&
  Array.isArray(value.blocks) &&
  Array.isArray(value.vertices) &&
  Array.isArray(value.faces) &&
  "deviation" in value;

function shapeCodecs(parameters: Parameters): Readonly<Record<Shape["shape"], Codec<Shape<number>>>> {
  const length = (description: string): Codec<number> =>
    described(description, quantity(parameters, POSITIVE));
  const lengths = (description: string): Codec<readonly [number, number, number]> =>
    described(description, tripleOf(quantity(parameters, POSITIVE), "three lengths, [a, b, c]"));
  const radius = length("The radius.");
  const height = length("The height, from z = 0.");
  const wall = { inner: length("The inner radius."), outer: length("The outer radius.") };
  const curvature = described("b in the top's height, 1 + b x (1 − x) y (1 − y).", quantity(parameters));
  const major = length("The distance from the z axis to the centre of the tube.");
  const layer = mappingOf(
    {},
    {
      name: described("The region's name.", label("a name")),
      outer: length("Its outer radius; the last layer needs none."),
    },
  );
  const layers = described(
    "Regions, from the inside out.",
    listOf(layer, "a list of layers, as in [{ name: core, outer: 1 }, { name: coat }]", 1),
  );
  return {
    box: mappingOf(
      { shape: choice(["box"]), size: lengths("The sides along x, y and z, from the origin.") },
      {},
    ),
    bump: mappingOf({ shape: choice(["bump"]), curvature }, {}),
    cylinder: mappingOf({ shape: choice(["cylinder"]), radius, height }, { layers }),
    pipe: mappingOf({ shape: choice(["pipe"]), ...wall, height }, { layers }),
    ball: mappingOf({ shape: choice(["ball"]), radius }, { layers }),
    ellipsoid: mappingOf({ shape: choice(["ellipsoid"]), radii: lengths("The radii along x, y and z.") }, {}),
    shell: mappingOf({ shape: choice(["shell"]), ...wall }, { layers }),
    torus: mappingOf({ shape: choice(["torus"]), major, minor: length("The radius of the tube.") }, {}),
  };
}

function patchCodec(parameters: Parameters): Codec<PatchDescription<number>> {
  const number = quantity(parameters);
  const net = <A>(entry: Codec<A>, name: string): Codec<readonly (readonly A[])[]> =>
    listOf(listOf(entry, `a row of ${name}, as a list`, 1), `a list of rows of ${name}`, 1);
  return mappingOf(
    {
      degrees: described(
        "The degrees along u and v.",
        pairOf(quantity(parameters, COUNTING), "two degrees, [p, q]"),
      ),
      knots: described(
        "The knots along u and v.",
        pairOf(listOf(number, "a list of knots", 1), "two lists of knots, [U, V]"),
      ),
      points: described(
        "points[i][j] is [x, y, z], with i along u, not multiplied by its weight.",
        net(tripleOf(number, "a point, [x, y, z]"), "points"),
      ),
    },
    {
      name: described("Patches that share a name are one face.", label("a name")),
      weights: described("weights[i][j], 1 by default.", net(number, "weights")),
    },
  );
}

function solidCodec(parameters: Parameters): Codec<SolidChoice> {
  const [number, name] = [
    quantity(parameters, COUNTING),
    label("all, a number, a name, or a list of numbers or names"),
  ];
  const one = oneOf<number | string>([number, name], (value) => (typeof value === "number" ? number : name));
  const list = listOf(one, "a list of numbers or names", 1);
  // Text is a name unless it is an expression for a number.
  return oneOf<SolidChoice>([one, list], (value) =>
    Array.isArray(value) ? list : E.isRight(number.type.decode(value)) ? number : one,
  );
}

const fileCodec = (parameters: Parameters): Codec<GeometryFile> =>
  mappingOf(
    { file: described("A geometry file, relative to the problem file.", label("a path")) },
    {
      scale: described(
        "Multiplies the file's coordinates, as 0.001 does from mm to m.",
        quantity(parameters, POSITIVE),
      ),
      unit: described("CAD files: the unit of x, y and z. The default is mm.", choice(UNITS)),
      tolerance: described(
        "CAD files: the greatest distance from their surfaces, as a share of the part's diagonal.",
        quantity(parameters, FRACTION),
      ),
      size: described("CAD files: the size of the coarse cells.", quantity(parameters, POSITIVE)),
      solid: described(
        "Which of the file's solids: all, a number from 1, a name, or a list.",
        solidCodec(parameters),
      ),
    },
  );

export function geometryCodec(parameters: Parameters): Codec<Geometry<number>> {
  const shapes = shapeCodecs(parameters);
  const shapeName = choice(Object.keys(shapes) as Shape["shape"][]);
  const patches = mappingOf(
    { patches: described("A closed surface.", listOf(patchCodec(parameters), "a list of patches", 1)) },
    {},
  );
  const file = fileCodec(parameters);
  const forms = [...Object.values(shapes), patches, file];
  // Only to explain a geometry that has none of the three leading keys.
  const unchecked = codec({}, t.success);
  const anyKey = Object.fromEntries(
    forms.flatMap(({ schema }) => Object.keys({ ...schema.properties }).map((key) => [key, unchecked])),
  );
  const shapeless = withOneOf(["shape", "patches", "file"], mappingOf({}, anyKey));
  return codec<Geometry<number>>({ anyOf: forms.map(({ schema }) => schema) }, (value, context) => {
    if (isSolid(value)) return t.success(value);
    if (!isMapping(value))
      return mismatch(value, context, "a mapping such as { shape: ball, radius: 1 } or { file: part.step }");
    if (value.shape !== undefined)
      return E.flatMap(shapeName.type.validate(value.shape, within(context, "shape", value.shape)), (name) =>
        shapes[name].type.validate(value, context),
      );
    if (value.patches !== undefined) return patches.type.validate(value, context);
    return E.flatMap(shapeless.type.validate(value, context), () => file.type.validate(value, context));
  });
}
