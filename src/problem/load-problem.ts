import { dirname, isAbsolute, join } from "node:path";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { unfilledSurface, type Solid } from "../../stages/geometry/index.js";
import { invalidInput, type Result } from "../../stages/numerics/index.js";
import { decodeText } from "../text/decode.js";
import { parseDocument } from "../text/document.js";
import { meshAdvice } from "./advice.js";
import { buildGeometry } from "./build-geometry.js";
import { decodeProblem } from "./decode-problem.js";
import type { CadSettings, Reading } from "./geometry.js";
import { geometryOfFile, loadGeometry } from "./load-geometry.js";
import { inDocument, inFile, type Locate } from "./places.js";
import type { Overrides, Problem } from "./problem.js";
import { existingSpelling, readBytes } from "./read-file.js";

export interface OpenProblem {
  readonly problem: Problem;
  /** Adds the file and the line to an error from a later stage. */
  readonly locate: Locate;
  /** The files that were read: the problem's, then its geometry's if it has one. */
  readonly inputs: readonly string[];
  /** To be shown before the solve: what to use where the default mesh is very large for a file's solid. */
  readonly advice?: string;
}

export interface OpenSolid extends Pick<OpenProblem, "inputs"> {
  readonly solid: Solid;
}

const GEOMETRY_KEY = /(?:^|[{,])[ \t]*["']?geometry["']?[ \t]*:/m;

const isProblemText = (bytes: Uint8Array): boolean =>
  E.exists((text: string) => GEOMETRY_KEY.test(text))(decodeText(bytes));

/** Patches stay as they are, unless they fit no filling: only here is there time to wait for Gmsh. */
async function withFittedPatches(opened: OpenProblem, reading: Reading): Promise<Result<OpenProblem>> {
  const { problem, locate } = opened;
  const built = buildGeometry(problem.geometry, problem.parameters);
  if (E.isRight(built) || !unfilledSurface(built.left)) return E.right(opened);
  const { orFitted } = await import("../cad/index.js");
  return E.bimap(locate, (geometry: Solid) => ({
    ...opened,
    problem: { ...problem, geometry },
    advice: meshAdvice(geometry, problem.mesh),
  }))(await orFitted(built, reading));
}

async function withSolid(path: string, opened: OpenProblem, reading: Reading): Promise<Result<OpenProblem>> {
  const { problem, locate } = opened;
  if ("patches" in problem.geometry) return withFittedPatches(opened, reading);
  if (!("file" in problem.geometry)) return E.right(opened);
  const { file, ...settings } = problem.geometry;
  const geometryPath = existingSpelling(isAbsolute(file) ? file : join(dirname(path), file));
  const solid = await ("regions" in problem || "contacts" in problem
    ? loadGeometry(geometryPath, { solid: "all", ...settings }, { ...reading, regions: true })
    : loadGeometry(geometryPath, settings, reading));
  if (E.isRight(solid))
    return E.right({
      problem: { ...problem, geometry: solid.right },
      locate,
      inputs: [path, geometryPath],
      advice: meshAdvice(solid.right, problem.mesh),
    });
  const { place, message } = solid.left;
  return E.left(locate({ ...solid.left, place: "geometry.file", message: `${place}: ${message}` }));
}

async function problemOfFile(
  path: string,
  bytes: Uint8Array,
  overrides: Overrides,
  reading: Reading,
): Promise<Result<OpenProblem>> {
  const opened = pipe(
    E.flatMap(decodeText(bytes), parseDocument),
    E.mapLeft(inFile(path)),
    E.flatMap((document) => {
      const locate = inDocument(path, document);
      return E.bimap(locate, (problem: Problem) => ({ problem, locate, inputs: [path] }))(
        decodeProblem(document.value, overrides),
      );
    }),
  );
  if (E.isRight(opened)) return withSolid(path, opened.right, reading);
  if (/\.(ya?ml|json)$/i.test(path) || isProblemText(bytes)) return opened;
  const advice =
    'A problem file is YAML or JSON with the key "geometry". If this is a geometry file, name it in one: geometry: { file: … }.';
  return E.left({ ...opened.left, message: `${opened.left.message}\n${advice}` });
}

export async function openProblem(
  name: string,
  overrides: Overrides = {},
  reading: Reading = {},
): Promise<Result<OpenProblem>> {
  const path = existingSpelling(name);
  const bytes = await readBytes(path);
  return E.isLeft(bytes) ? bytes : problemOfFile(path, bytes.right, overrides, reading);
}

/** Reads and checks a problem file. A geometry file that it names comes back as a solid. */
export const loadProblem = async (path: string, overrides: Overrides = {}): Promise<Result<Problem>> =>
  E.map(({ problem }: OpenProblem) => problem)(await openProblem(path, overrides));

/** The solid of a problem file, for which the overrides are, or of a geometry file, for which the settings are. */
export async function openSolid(
  name: string,
  overrides: Overrides,
  settings: CadSettings,
  { onStep }: Reading = {},
): Promise<Result<OpenSolid>> {
  const path = existingSpelling(name);
  const bytes = await readBytes(path);
  if (E.isLeft(bytes)) return bytes;
  const reading = { onStep, regions: true };
  const misplaced = (given: object, advice: string): Result<never> | undefined =>
    Object.keys(given).length > 0 ? E.left(invalidInput(path, given, advice)) : undefined;
  if (!isProblemText(bytes.right))
    return (
      misplaced({ ...overrides.parameters }, "A geometry file has no parameters to set.") ??
      E.map((solid: Solid) => ({ solid, inputs: [path] }))(
        await geometryOfFile(path, bytes.right, settings, reading),
      )
    );
  return (
    misplaced(
      settings,
      `This is a problem file. Give ${Object.keys(settings).join(", ")} in it, under geometry.`,
    ) ??
    E.flatMap(await problemOfFile(path, bytes.right, overrides, reading), ({ problem, locate, inputs }) =>
      E.bimap(locate, (solid: Solid) => ({ solid, inputs }))(
        buildGeometry(problem.geometry, problem.parameters),
      ),
    )
  );
}
