import { orThrow } from "../../stages/numerics/index.js";
import type { CadSettings, Reading } from "../problem/geometry.js";
import { decodeText, readBytewise } from "../text/decode.js";
import { fittedPart } from "./fitted-part.js";
import { findSolids } from "./gmsh/find-solids.js";
import { igesText } from "./gmsh/iges-text.js";
import { partOf } from "./gmsh/part.js";
import type { Session } from "./gmsh/session.js";
import { packedPart, type PackedPart } from "./packed-part.js";

const MILLIMETRES = { mm: 1, cm: 10, m: 1000, in: 25.4 } as const;

export async function fitCadFile(
  session: Session,
  format: "STEP" | "IGES",
  bytes: Uint8Array,
  { unit = "mm", tolerance, size, solid }: CadSettings,
  { regions, onStep = () => undefined }: Reading,
): Promise<PackedPart> {
  const text =
    format === "STEP" ? { text: orThrow(decodeText(bytes)) } : igesText(orThrow(readBytewise(bytes)));
  const file = format === "STEP" ? "part.step" : "part.iges";
  session.write(file, text.text);
  onStep("reading the part");
  const source = await findSolids(session, { file, scale: 1 / MILLIMETRES[unit] });
  if (source.solids.length > 1) onStep(`naming and joining ${source.solids.length} solids`);
  const part = await partOf(session, source, text, { solid, regions });
  return packedPart(await fittedPart(session, part, { tolerance, size }, onStep));
}
