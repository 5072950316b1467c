import * as E from "fp-ts/lib/Either.js";
import type { Solid } from "../../stages/geometry/index.js";
import { invalidInput, type Result } from "../../stages/numerics/index.js";
import { decodeText } from "../text/decode.js";
import { inFile } from "./places.js";
import type { CadSettings } from "./problem.js";
import { readBytes } from "./read-file.js";

/** The readers are loaded only here, since most problems need none. */
export async function geometryOfFile(
  path: string,
  bytes: Uint8Array,
  settings: CadSettings,
): Promise<Result<Solid>> {
  const { isCadFile, loadCadFile } = await import("../cad/index.js");
  if (isCadFile(path, bytes)) return E.mapLeft(inFile(path))(await loadCadFile(path, settings));
  const [key, value] = Object.entries(settings).find(([, setting]) => setting !== undefined) ?? [];
  if (key !== undefined)
    return E.left(
      invalidInput(
        path,
        value,
        `"${key}" is for STEP, IGES and Gmsh files, and this is none of them. Leave it out.`,
      ),
    );
  const { readGeometry } = await import("../formats/index.js");
  return E.mapLeft(inFile(path))(E.flatMap(decodeText(bytes), (text) => readGeometry(text)));
}

/** The solid in a NURBS, CAD or mesh file. */
export async function loadGeometry(path: string, settings: CadSettings = {}): Promise<Result<Solid>> {
  const bytes = await readBytes(path);
  return E.isLeft(bytes) ? bytes : geometryOfFile(path, bytes.right, settings);
}
