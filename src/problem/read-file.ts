import { createReadStream, existsSync, readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import * as E from "fp-ts/lib/Either.js";
import { didYouMean, invalidInput, type Result } from "../../stages/numerics/index.js";

const LARGEST_FILE = 256 * 2 ** 20;

function similarFile(path: string): string {
  try {
    return didYouMean(basename(path), readdirSync(dirname(path)));
  } catch {
    return "";
  }
}

function explain(path: string, { code, message }: NodeJS.ErrnoException): string {
  if (code === "ENOENT" || code === "ENOTDIR")
    return `There is no such file.${similarFile(path) || " Check the path."}`;
  if (code === "EISDIR") return "This is a folder. Name a file.";
  if (code === "EACCES" || code === "EPERM") return "There is no permission to read this file.";
  return `The file cannot be read: ${message}.`;
}

/** Windows writes \ between folders, and systems differ in how they compose accents. */
export function existingSpelling(path: string): string {
  const slashed = path.replaceAll("\\", "/");
  return [path, slashed, slashed.normalize("NFC"), slashed.normalize("NFD")].find(existsSync) ?? path;
}

/** Reads as a stream, since a pipe or a device has no size to check first. */
export async function readBytes(path: string): Promise<Result<Uint8Array>> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: LARGEST_FILE, highWaterMark: 2 ** 20 }))
      chunks.push(chunk as Buffer);
  } catch (thrown) {
    return E.left(invalidInput(path, path, explain(path, thrown as NodeJS.ErrnoException)));
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > LARGEST_FILE)
    return E.left(
      invalidInput(path, path, `The file is larger than the limit of ${LARGEST_FILE / 2 ** 20} MiB.`),
    );
  return E.right(bytes);
}
