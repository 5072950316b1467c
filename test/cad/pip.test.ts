import { chmodSync, mkdtempSync, readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { commandsFor, locate } from "../../src/cad/gmsh/commands.js";
import { gmshNotStarted } from "../../src/cad/gmsh/failures.js";
import { gmshSession } from "../../src/cad/gmsh/session.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();
const SCRIPT = "#!/absent/python\nimport gmsh\n";

/** A Python environment with pip's script, whose first line names no Python that exists, and a stand-in for its own. */
function environment(python) {
  const name = basename(mkdtempSync(join(folder, "venv")));
  const script = write(`${name}/gmsh`, SCRIPT);
  for (const path of [script, write(`${name}/python`, `#!/bin/sh\n${python}\n`)]) chmodSync(path, 0o755);
  vi.stubEnv("NEFEM_GMSH", script);
  vi.stubEnv("PATH", "");
  return script;
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform === "win32")("pip's Gmsh", () => {
  it("is run by the Python beside it, and between runs holds no folder and no signal back", async () => {
    const script = environment(': > started.txt; printf "%s" "$1 $2" > out');
    const temporary = mkdtempSync(join(folder, "tmp"));
    vi.stubEnv("TMPDIR", temporary);
    const listeners = process.listenerCount("SIGINT");
    const { outputs } = await gmshSession().run("", ["out"]);
    expect(String(outputs[0])).toBe(`${script} run.geo`);
    expect([readdirSync(temporary), process.listenerCount("SIGINT")]).toEqual([[], listeners]);
  });

  it("is said to crash if it does so in its own Python, whatever other Pythons lack", async () => {
    environment("kill -SEGV $$");
    const failing = gmshSession().run("", []);
    await expect(failing).rejects.toThrow(/could not start: it crashed \(SIGSEGV\)/);
  });
});

describe("on Windows", () => {
  it("pip's batch file goes to cmd.exe with its path out of the line, and then its script to Python", () => {
    const batch = write("a & b/Scripts/gmsh.bat", "python %~dp0\\gmsh %*");
    const script = write("a & b/Scripts/gmsh", SCRIPT);
    const python = realpathSync(write("a & b/python.exe", ""));
    vi.stubEnv("PATH", join(folder, "a & b/Scripts"));
    expect(locate("gmsh", true)).toEqual([batch, script]);
    expect(commandsFor(batch, true)).toEqual([
      {
        program: expect.stringMatching(/cmd\.exe$/i),
        args: ["/d", "/s", "/c", '""%NEFEM_GMSH%" run.geo -parse_and_exit -v 1"'],
        verbatim: true,
      },
      { program: python, args: [script, "run.geo", "-parse_and_exit", "-v", "1"] },
    ]);
  });
});

it.each([
  [[{ failure: "it ended with status 9009, saying: operable program or batch file." }], /Activate/],
  [[{ failure: "saying: /usr/bin/env: ‘python’: No such file or directory" }], /Activate/],
  [[{ code: "ENOENT" }, { failure: "ModuleNotFoundError: No module named 'gmsh'" }], /'gmsh'.*Activate/],
  [[{ failure: "No module named 'gmsh'" }, { failure: "Library not loaded: libomp" }], /libomp.*library/],
  [[{ failure: "libgmsh.so: failed to map segment from shared object" }], /ulimit -v/],
  [[{ code: "ENOENT" }], /its interpreter, \/absent\/python, is missing/],
  [[{ code: "EACCES" }], /no permission/],
])("the cause is named when the ways to start Gmsh end in %j", (endings, cause) =>
  expect(gmshNotStarted(write("gmsh", SCRIPT), endings).message).toMatch(cause),
);
