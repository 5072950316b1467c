import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{properties,test}/**/*.test.ts"],
    setupFiles: ["properties/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
