import { orThrow } from "../../stages/numerics/index.js";
import type { Selection } from "../formats/pick-solids.js";
import { decodeText, readBytewise } from "../text/decode.js";
import { fittedPart, type Accuracy } from "./fitted-part.js";
import { findSolids } from "./gmsh/find-solids.js";
import { igesText } from "./gmsh/iges-text.js";
import { partOf } from "./gmsh/part.js";
import type { Session } from "./gmsh/session.js";
import { packedPart, type PackedPart } from "./packed-part.js";

export interface Request extends Accuracy, Selection {
  /** The user's units in a millimetre. */
  readonly scale: number;
}

export async function fitCadFile(
  session: Session,
  format: "STEP" | "IGES",
  bytes: Uint8Array,
  { scale, tolerance, size, solid, regions }: Request,
  onStep: (step: string) => void = () => undefined,
): Promise<PackedPart> {
  const text =
    format === "STEP" ? { text: orThrow(decodeText(bytes)) } : igesText(orThrow(readBytewise(bytes)));
  const file = format === "STEP" ? "part.step" : "part.iges";
  session.write(file, text.text);
  onStep("reading the part");
  const source = await findSolids(session, { file, scale });
  if (source.solids.length > 1) onStep(`naming and joining ${source.solids.length} solids`);
  const part = await partOf(session, source, text, { solid, regions });
  return packedPart(await fittedPart(session, part, { tolerance, size }, onStep));
}
