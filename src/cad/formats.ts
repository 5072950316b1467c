import * as E from "fp-ts/lib/Either.js";
import { readBytewise } from "../text/decode.js";
import { columnsOf } from "./gmsh/iges-text.js";

export type CadFormat = "STEP" | "IGES" | "MSH";

const EXTENSIONS: readonly (readonly [RegExp, CadFormat])[] = [
  [/\.(step|stp|p21)$/i, "STEP"],
  [/\.(iges|igs)$/i, "IGES"],
  [/\.msh$/i, "MSH"],
];

const BEGINNINGS: readonly (readonly [RegExp, CadFormat])[] = [
  [/^(?:\s|\/\*(?:[^*]|\*(?!\/))*\*\/)*ISO-10303-21\s*;/, "STEP"],
  [/^\s*?.{72}[SG][ 0]{6}1/, "IGES"],
  [/^\s*\$(MeshFormat|Comments|NOD)\s/, "MSH"],
];

const HEAD_BYTES = 4096;

export const formatByName = (path: string): CadFormat | undefined =>
  EXTENSIONS.find(([pattern]) => pattern.test(path))?.[1];

export function formatByContent(bytes: Uint8Array): CadFormat | undefined {
  const start = bytes.subarray(0, HEAD_BYTES);
  // A binary mesh has zeros, and so is no text until they are gone.
  const text = E.getOrElse(() => String.fromCharCode(...start.filter((byte) => byte > 0)))(
    readBytewise(start),
  );
  const head = text.replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)+/, "").replace(/[^\n]+/, columnsOf);
  return BEGINNINGS.find(([pattern]) => pattern.test(head))?.[1];
}

/** Whether a file is STEP, IGES or a Gmsh mesh, by its name or its first bytes. */
export const isCadFile = (path: string, bytes: Uint8Array): boolean =>
  (formatByName(path) ?? formatByContent(bytes)) !== undefined;
