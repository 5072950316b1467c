import { beforeEach } from "vitest";

/** Skips the suite's tests without an optional program, except under CI, where they fail. */
export function requires(program, isInstalled) {
  beforeEach(({ skip }) => {
    if (!isInstalled && process.env.CI === "true")
      throw new Error(`${program} is not installed, and CI must not skip.`);
    skip(!isInstalled, `${program} is not installed`);
  });
}
