import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { isCadFile, loadCadFile } from "../../src/cad/index.js";
import { COMMAND } from "../support/command.js";
import { errorOf } from "../support/results.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();
const part = write("part.step", "ISO-10303-21;\nEND-ISO-10303-21;\n");
const failure = async (path = part, settings = {}) => errorOf(await loadCadFile(path, settings));

/** Puts a shell script in Gmsh's place, and gives the folder for temporary files. */
function fakeGmsh(script) {
  const temporary = mkdtempSync(join(folder, "tmp"));
  chmodSync(write("gmsh", `#!/bin/sh\n${script}\n`), 0o755);
  vi.stubEnv("NEFEM_GMSH", join(folder, "gmsh"));
  vi.stubEnv("TMPDIR", temporary);
  return temporary;
}

/** Where nothing collects orphans, an ended process stays listed as a zombie. */
function isRunning(pid) {
  try {
    return (
      process.kill(pid, 0) && !(existsSync("/proc") && / Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
    );
  } catch {
    return false;
  }
}

afterEach(() => vi.unstubAllEnvs());

describe("CAD input", () => {
  it("is told by name or content", () => {
    const is = (name, text) => isCadFile(name, Buffer.from(text));
    expect([
      is("A.STP", ""),
      is("a", "/* note */\nISO-10303-21;"),
      is("a", `${" ".repeat(72)}S      1`),
    ]).toEqual([true, true, true]);
    expect([is("a.xml", "<xml>"), is("step.yaml", "geometry: {}")]).toEqual([false, false]);
  });

  it("never reaches Gmsh if it is a script in disguise", async () => {
    fakeGmsh(`touch "${folder}/started"`);
    expect((await failure(write("script.step", "Point(1) = {0, 0, 0};"))).message).toMatch(/not a STEP file/);
    expect(existsSync(join(folder, "started"))).toBe(false);
  });

  it.each([{ unit: "ft" }, { tolerance: 1e-12 }, { size: -1 }, { solid: 1.5 }])(
    "refuses %j",
    async (settings) => {
      const [[place, value]] = Object.entries(settings);
      expect(await failure(part, settings)).toMatchObject({ _tag: "InvalidInput", place, value });
    },
  );

  it("says how to install Gmsh", async () => {
    vi.stubEnv("NEFEM_GMSH", join(folder, "absent"));
    expect((await failure()).message).toMatch(/not found.*apt install gmsh.*NEFEM_GMSH/);
  });
});

describe.skipIf(process.platform === "win32")("a Gmsh that", () => {
  it.each([
    ["fails", 'echo "Error   : Bad curve" >&2; exit 1', /Bad curve/],
    ["crashes", "kill -SEGV $$", /crashed \(SIGSEGV\)/],
    ["does nothing", "", /gave no answer/],
    ["hangs", "sleep 100", /time limit of 1 s/],
    [
      "lacks a library",
      "echo 'OSError: libGLU.so.1: cannot open shared object file' >&2; exit 1",
      /could not start.*libGLU.so.1.*apt install libglu1-mesa/,
    ],
    ["runs out of memory at work", "touch started.txt; kill -KILL $$", /^Gmsh failed.*too little memory/],
  ])("%s is reported, and leaves no files or handlers", async (what, script, message) => {
    const temporary = fakeGmsh(script);
    if (what === "hangs") vi.stubEnv("NEFEM_GMSH_SECONDS", "1");
    const handlers = process.listenerCount("SIGINT");
    expect((await failure()).message).toMatch(message);
    expect([readdirSync(temporary), process.listenerCount("SIGINT")]).toEqual([[], handlers]);
  });

  it.each(["SIGINT", "SIGTERM"])("is at work ends on %s, with its children and files", async (signal) => {
    const mark = join(folder, signal);
    const temporary = fakeGmsh(`sleep 100 & echo $! > pid; mv pid "${mark}"; wait`);
    const nefem = spawn(process.execPath, [COMMAND, "inspect", part], { stdio: "ignore" });
    const patient = { timeout: 60_000 };
    const pid = await vi.waitFor(() => Number(readFileSync(mark, "utf8")), patient);
    nefem.kill(signal);
    expect(await once(nefem, "exit")).toEqual([null, signal]);
    expect(readdirSync(temporary)).toEqual([]);
    await vi.waitFor(() => expect(isRunning(pid)).toBe(false), patient);
  });
});
