import * as E from "fp-ts/lib/Either.js";
import {
  GEOMETRY_LIMITS,
  scale as scaledBy,
  unfilledSurface,
  type Solid,
} from "../../stages/geometry/index.js";
import { attempt, invalidInput, type Result } from "../../stages/numerics/index.js";
import { formatByContent } from "../cad/formats.js";
import { asOneSolid } from "../formats/pick-solids.js";
import { decodeText } from "../text/decode.js";
import type { CadSettings, Reading } from "./geometry.js";
import { inFile } from "./places.js";
import { existingSpelling, readBytes } from "./read-file.js";
import { leaveOut, scaledUnit } from "./units.js";

const isPart = (bytes: Uint8Array): boolean => ["STEP", "IGES"].includes(formatByContent(bytes) ?? "");

/** The readers are loaded only here, since most problems need none. */
async function readFile(
  path: string,
  bytes: Uint8Array,
  settings: CadSettings,
  reading: Reading,
): Promise<Result<Solid>> {
  const { isCadFile, loadCadFile, orFitted } = await import("../cad/index.js");
  if (isCadFile(path, bytes)) {
    const unit = formatByContent(bytes) === "MSH" ? {} : { unit: settings.unit ?? "mm" };
    return E.bimap(inFile(path), (solid: Solid) => ({ ...solid, ...unit }))(
      await loadCadFile(path, settings, reading),
    );
  }
  const { solid, ...ofCad } = settings;
  const [key, value] = Object.entries(ofCad).find(([, setting]) => setting !== undefined) ?? [];
  if (key !== undefined)
    return E.left(
      invalidInput(
        path,
        value,
        `"${key}" is for STEP, IGES and Gmsh files, and this is none of them. ${leaveOut(key)}`,
      ),
    );
  const { readGeometry } = await import("../formats/index.js");
  const read = E.flatMap(decodeText(bytes), (text) =>
    readGeometry(text, { solid, regions: reading.regions }),
  );
  const fitted =
    E.isLeft(read) &&
    E.flatMap(await orFitted(read, reading), (made) => attempt(() => asOneSolid(made, { solid })));
  return E.mapLeft(inFile(path))(fitted || read);
}

/** Regions that were only to be listed are no reason to refuse a mesh or a NURBS file that is sound as one material. */
async function unscaledGeometry(
  path: string,
  bytes: Uint8Array,
  settings: CadSettings,
  reading: Reading,
): Promise<Result<Solid>> {
  const solid = await readFile(path, bytes, settings, reading);
  return E.isRight(solid) ||
    !reading.regions ||
    settings.solid !== undefined ||
    isPart(bytes) ||
    unfilledSurface(solid.left)
    ? solid
    : readFile(path, bytes, settings, { ...reading, regions: false });
}

export async function geometryOfFile(
  path: string,
  bytes: Uint8Array,
  { scale = 1, ...settings }: CadSettings,
  reading: Reading = {},
): Promise<Result<Solid>> {
  if (scale === 1) return unscaledGeometry(path, bytes, settings, reading);
  const most = GEOMETRY_LIMITS.magnitude;
  if (typeof scale !== "number" || !(scale >= 1 / most && scale <= most)) {
    const fault = `Expected a factor from 1e-30 to 1e30, but found ${String(scale)}.`;
    return E.left(inFile(path)(invalidInput("scale", scale, fault)));
  }
  // Like every other length in a problem, the size of the cells is in the final x, y and z.
  const size = settings.size && settings.size / scale;
  return E.flatMap(await unscaledGeometry(path, bytes, { ...settings, size }, reading), (solid) =>
    E.map((scaled: Solid) => ({ ...scaled, unit: solid.unit && scaledUnit(solid.unit, scale) }))(
      scaledBy(scale)(solid),
    ),
  );
}

/** The solid in a NURBS, CAD or mesh file. */
export async function loadGeometry(
  name: string,
  settings: CadSettings = {},
  reading: Reading = {},
): Promise<Result<Solid>> {
  const path = existingSpelling(name);
  const bytes = await readBytes(path);
  return E.isLeft(bytes) ? bytes : geometryOfFile(path, bytes.right, settings, reading);
}

/** A file's solid with the settings that suit a first problem on it: metres, and all its solids if it has several. */
export async function openGeometry(
  name: string,
  given: CadSettings,
  onStep?: Reading["onStep"],
): Promise<Result<{ readonly solid: Solid; readonly settings: CadSettings }>> {
  const path = existingSpelling(name);
  const bytes = await readBytes(path);
  if (E.isLeft(bytes)) return bytes;
  const unit = isPart(bytes.right) && given.scale === undefined ? { unit: "m" as const } : {};
  const read = async (settings: CadSettings): ReturnType<typeof openGeometry> =>
    E.map((solid: Solid) => ({ solid, settings }))(
      await geometryOfFile(path, bytes.right, settings, { onStep, regions: true }),
    );
  const first = await read({ ...unit, ...given });
  const hasSeveral = E.isLeft(first) && first.left.place === `${path}: solid` && given.solid === undefined;
  return hasSeveral ? read({ ...unit, ...given, solid: "all" }) : first;
}
