import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

/** A folder that lasts as long as the test file, and a way to write text, bytes or JSON into it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "nefem-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name, content) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === "string" || content instanceof Uint8Array
        ? content
        : JSON.stringify(content, null, 1),
    );
    return path;
  };
  return { folder, write };
}
