import { spawn } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { COMMAND, execute, ROOT } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();
const BOX = { geometry: { shape: "box", size: [1, 1, 1] }, exact: "x" };
const box = write("box.json", BOX);

/** Arguments for a shell that runs Node within 3 GB of addresses. */
const limited = (...args) => ["-c", 'ulimit -v 3000000; exec "$@"', "sh", process.execPath, ...args];
const solve = (...args) => execute("sh", limited(COMMAND, "solve", box, "--json", ...args));

const hasCure = process.allowedNodeEnvironmentFlags.has("--disable-wasm-trap-handler");

describe.runIf(process.platform === "linux" && hasCure)("under ulimit -v", () => {
  it("the command solves, on no more threads than have room", async () => {
    const { status, stdout, stderr } = await solve("--threads", "16");
    expect([status, stderr]).toEqual([0, ""]);
    expect(JSON.parse(stdout).solution.mean).toBeCloseTo(0.5, 8);
  });

  it("a mesh that does not fit is told of the limit", async () =>
    expect(await solve("--divisions", "200")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/would fit[^]*ulimit -v/),
    }));

  it("a script is told of the flag", async () => {
    const script = write(
      "script.mjs",
      `import { solveProblem } from ${JSON.stringify(`${ROOT}dist/index.js`)};
       console.log(solveProblem(${JSON.stringify(BOX)}).left.message);`,
    );
    expect((await execute("sh", limited(script))).stdout).toMatch(/ulimit -v.*--disable-wasm-trap-handler/);
  });

  it("a signal reaches the process that does the work", async () => {
    const path = join(folder, "pipe.json");
    await execute("mkfifo", [path]);
    const nefem = spawn("sh", limited(COMMAND, "solve", path));
    // This waits until the problem is being read.
    const pipe = await open(path, "w");
    nefem.kill("SIGTERM");
    // The streams close only when both processes have ended.
    expect(await once(nefem, "close")).toEqual([null, "SIGTERM"]);
    await pipe.close();
  });
});
