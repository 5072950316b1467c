import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";
import { importDirection } from "./scripts/import-direction.mjs";

const KERNELS = "stages/**/kernels/**";

export default defineConfig(
  globalIgnores(["dist", "reports", ".stryker-tmp", "**/*.generated.ts"]),
  js.configs.recommended,
  ts.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { nefem: { rules: { "import-direction": importDirection } } },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-new-func": "error",
      "@typescript-eslint/no-explicit-any": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
    },
  },
  {
    files: ["{src,stages}/**/*.ts"],
    rules: {
      "nefem/import-direction": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    // With types, so that an `any` from a library does not spread either.
    files: ["{src,stages}/**/*.ts"],
    ignores: [KERNELS],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  {
    files: ["stages/**/*.ts"],
    rules: { "no-restricted-globals": ["error", "process", "Buffer", "console", "require"] },
  },
  {
    // AssemblyScript, in which == is the strict comparison.
    files: [KERNELS],
    rules: { eqeqeq: "off" },
  },
);
