import fc from "fast-check";

// A fixed seed keeps runs repeatable, which Stryker needs to attribute a failure to its mutant.
fc.configureGlobal({
  seed: Number(process.env.NEFEM_SEED ?? 250613694),
  numRuns: Number(process.env.NEFEM_RUNS ?? 20),
});
