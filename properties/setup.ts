import fc from "fast-check";
import { DEFAULT_SEED } from "./seed.mjs";

// A fixed seed keeps runs repeatable, which Stryker needs to attribute a failure to its mutant.
fc.configureGlobal({
  seed: Number(process.env.NEFEM_SEED ?? DEFAULT_SEED),
  numRuns: Number(process.env.NEFEM_RUNS ?? (import.meta.env.MODE === "thorough" ? 200 : 20)),
});

// No test reads or fills the user's own cache of CAD parts. Commands that tests start inherit this.
process.env.NEFEM_CACHE = "off";
