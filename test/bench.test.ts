import { expect, it } from "vitest";
import { execute, ROOT } from "./support/command.js";

it("the benchmark sets our cases beside a peer, and names one that fails", async () => {
  const options = ["--runs=1", "--divisions=2", "--peer=idle=true", "--peer=echo no licence >&2; false"];
  const { status, stdout, stderr } = await execute(process.execPath, [
    `${ROOT}bench/run.mjs`,
    "paper",
    "cylinder",
    ...options,
  ]);
  expect(stdout).toMatch(/^paper +34 +\d+ /m);
  expect(stdout).toMatch(/^time, ours over idle's +\d+\.\d\d$/m);
  expect(stdout).toMatch(/^time per unknown, cylinder over paper +\d/m);
  expect(stderr).toContain("peer2 is left out: no licence");
  expect(status).toBe(1);
});

it("a peer that names a case is set beside that one", async () => {
  const run = (peer) =>
    execute(process.execPath, [
      `${ROOT}bench/run.mjs`,
      "wave-4",
      "--runs=1",
      "--divisions=2",
      `--peer=${peer}`,
    ]);
  expect((await run("idle@wave-4=true")).stdout).toMatch(/^time, ours over idle@wave-4's +\d+\.\d\d$/m);
  expect((await run("idle@wave-9=true")).stderr).toContain('There is no case "wave-9"');
});
