import { expect, test } from "vitest";
import { runRanks } from "../../src/petsc/launch.js";
import { scratchFolder } from "../support/scratch.js";

const { folder, write } = scratchFolder();
const launcher = write(
  "launcher.mjs",
  "console.log(process.env.OMPI_MCA_hwloc_base_binding_policy, process.env.PRTE_MCA_hwloc_default_binding_policy);",
);

test.each([
  [1, [], "undefined undefined"],
  [4, ["--map-by", "node"], "none none"],
  [4, ["--map-by", "slot:PE=4"], "undefined undefined"],
  [4, ["--bind-to", "socket"], "undefined undefined"],
])("with %i threads and %j, Open MPI's binding is set to %s", async (threads, args, policies) => {
  let printed = "";
  const onOutput = (text) => (printed += text);
  const { signal } = new AbortController();
  await runRanks([process.execPath, launcher, ...args], { ranks: 0, threads }, folder, signal, { onOutput });
  expect(printed.trim()).toBe(policies);
});
