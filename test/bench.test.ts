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
