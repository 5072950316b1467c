import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { cached } from "../../src/cad/cache.js";
import { loadCadFile } from "../../src/cad/index.js";
import { describeSolid } from "../../stages/geometry/index.js";
import { orThrow, range } from "../../stages/numerics/index.js";
import { scratchFolder } from "../support/scratch.js";
import { maker, needsGmsh } from "./gmsh.js";

const scratch = scratchFolder();
const entries = () =>
  readdirSync(join(process.env.XDG_CACHE_HOME, "nefem")).map((name) =>
    join(process.env.XDG_CACHE_HOME, "nefem", name),
  );
const ask = (content, key, value) => cached(Buffer.from(content), key, async () => value);

beforeEach(() => {
  vi.stubEnv("XDG_CACHE_HOME", mkdtempSync(join(scratch.folder, "cache")));
  vi.stubEnv("NEFEM_CACHE", "");
});
afterEach(() => vi.unstubAllEnvs());

describe("the cache", () => {
  it("answers for the same content and key alone", async () => {
    expect([
      await ask("a", {}, 1),
      await ask("a", {}, 2),
      await ask("b", {}, 3),
      await ask("a", { k: 1 }, 4),
    ]).toEqual([1, 1, 3, 4]);
  });

  it("replaces a damaged entry", async () => {
    await ask("a", {}, "first");
    const [path] = entries();
    writeFileSync(path, readFileSync(path, "latin1").replace("first", "worst"), "latin1");
    expect([await ask("a", {}, "second"), await ask("a", {}, "third")]).toEqual(["second", "second"]);
  });

  it.each([
    ["turned off", () => vi.stubEnv("NEFEM_CACHE", "off")],
    ["unwritable", () => vi.stubEnv("XDG_CACHE_HOME", scratch.write("file", ""))],
  ])("only costs time if it is %s", async (_, spoil) => {
    spoil();
    expect([await ask("a", {}, 1), await ask("a", {}, 2)]).toEqual([1, 2]);
  });

  it("stays within its size, and leaves other files alone", async () => {
    vi.stubEnv("NEFEM_CACHE", "0.01");
    await ask("first", {}, 0);
    const other = join(process.env.XDG_CACHE_HOME, "nefem", "notes.txt");
    writeFileSync(other, "x".repeat(20_000));
    for (const n of range(5)) await ask(String(n), {}, new Uint8Array(4000));
    const sizes = entries().map((path) => readFileSync(path).length);
    expect([sizes.filter((size) => size > 4000 && size < 5000).length, entries().includes(other)]).toEqual([
      2,
      true,
    ]);
  });

  it("holds one whole entry after runs side by side", async () => {
    await Promise.all(range(8).map((n) => ask("a", {}, new Uint8Array(200_000).fill(n))));
    expect([entries().length, new Set(await ask("a", {}, [])).size]).toEqual([1, 1]);
  });
});

describe("a cached part", () => {
  needsGmsh();

  it("is the same solid, and takes no step", async () => {
    const path = maker(scratch)("pin.step", "Cylinder(1) = {0, 0, 0, 0, 0, 2, 1};");
    const read = async (settings) => {
      const onStep = vi.fn();
      const solid = describeSolid(orThrow(await loadCadFile(path, settings, { onStep })));
      return { solid, isMeshed: onStep.mock.calls.length > 0 };
    };
    const first = await read({});
    expect([first.isMeshed, await read({})]).toEqual([true, { ...first, isMeshed: false }]);
    expect((await read({ unit: "cm" })).solid.volume).toBeCloseTo(first.solid.volume / 1000, 7);
  });
});
