import { copyFileSync, linkSync, renameSync, rmSync } from "node:fs";
import { open, writeFile } from "node:fs/promises";
import * as E from "fp-ts/lib/Either.js";
import { NefemException, type Result } from "../../stages/numerics/index.js";
import { destinationsOf, isStream, raiseWriteFailure, type Destination } from "./destination.js";
import { draftBeside, removeDraft } from "./drafts.js";

export { checkWritable } from "./destination.js";

type Chunk = string | Uint8Array;

/** A file's text or bytes, at once or in chunks. A generator runs as its chunks are written, and may `raise`. */
export type Content = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

export interface OutputFile {
  readonly path: string;
  readonly content: Content;
}

interface Replacement extends Destination {
  readonly path: string;
  readonly draft: string;
}

async function writeDraft({ draft, existing }: Replacement, content: Content): Promise<void> {
  const file = await open(draft, "wx", existing?.mode);
  try {
    // Some file systems have no permissions to keep.
    if (existing) await file.chmod(existing.mode).catch(() => undefined);
    await writeFile(file, content);
  } finally {
    await file.close();
  }
}

function keepCopy(target: string, copy: string): void {
  try {
    linkSync(target, copy);
  } catch {
    copyFileSync(target, copy);
  }
}

/** Synchronous, so that no signal is handled half-way. If one rename fails, the earlier ones are undone. */
function replaceAll(replacements: readonly Replacement[], temporary: (target: string) => string): void {
  const undo: (() => void)[] = [];
  for (const [i, { path, target, draft, existing }] of replacements.entries())
    try {
      const copy = existing && i < replacements.length - 1 ? temporary(target) : undefined;
      if (copy) keepCopy(target, copy);
      renameSync(draft, target);
      undo.push(() => (copy ? renameSync(copy, target) : rmSync(target)));
    } catch (thrown) {
      for (const step of undo) step();
      raiseWriteFailure(path, thrown);
    }
}

/** Writes all of these files whole, or leaves every path as it was. */
export async function writeWhole(files: readonly OutputFile[]): Promise<Result<void>> {
  const temporaries: string[] = [];
  const temporary = (target: string): string => temporaries[temporaries.push(draftBeside(target)) - 1];
  try {
    const replacements: Replacement[] = [];
    for (const [i, destination] of destinationsOf(files.map(({ path }) => path)).entries()) {
      const { path, content } = files[i];
      const fail = (thrown: unknown): never => raiseWriteFailure(path, thrown);
      if (isStream(destination)) await writeFile(path, content).catch(fail);
      else {
        const replacement = { ...destination, path, draft: temporary(destination.target) };
        await writeDraft(replacement, content).catch(fail);
        replacements.push(replacement);
      }
    }
    replaceAll(replacements, temporary);
    return E.right(undefined);
  } catch (thrown) {
    if (thrown instanceof NefemException) return E.left(thrown.error);
    throw thrown;
  } finally {
    temporaries.forEach(removeDraft);
  }
}
