import { defineConfig } from "vitest/config";

/** These install the package, follow the manual, or break MPI runs: minutes of other programs' time. */
const SLOW = ["test/package.test.ts", "test/manual.test.ts", "test/petsc/failures.test.ts"];

export default defineConfig(({ mode }) => ({
  test: {
    include: mode === "slow" ? SLOW : ["{properties,test}/**/*.test.ts"],
    exclude: mode === "slow" ? [] : SLOW,
    setupFiles: ["properties/setup.ts"],
    // Loading the stages afresh for each file would take longer than most files' tests.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
