// A Stryker test runner for synchronous tests of pure code. docs/testing.md says why vitest's own is not used.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { declareClassPlugin, PluginKind } from "@stryker-mutator/api/plugin";
import { DryRunStatus, MutantRunStatus, TestStatus } from "@stryker-mutator/api/test-runner";
import { bundle, requirePackage, switching } from "./bundle.mjs";
import { Interrupted, now, within } from "./clock.mjs";
import { collect, vitest } from "./collect.mjs";
import { Schedule, specialistsOf } from "./schedule.mjs";
import { survey } from "./survey.mjs";
import { DEFAULT_SEED } from "../../properties/seed.mjs";

/** Milliseconds of tests that a mutant must pass to count as a survivor. More can only raise the score. */
const BUDGET = Number(process.env.NEFEM_MUTANT_MS ?? 700);
/** Cases of each law. */
const RUNS = Number(process.env.NEFEM_RUNS ?? 6);
/** A test hangs when it takes this long, in milliseconds. */
const patience = (cost) => 1000 + 6 * cost;
const CONTROL_SLACK = 2;
/** In Stryker's sandbox, where every worker finds it. */
const SURVEY_FILE = "survey.json";

class BundledRunner {
  #survey;
  #bundled = {};
  #schedule = new Schedule();
  #trusted = new Set();

  capabilities() {
    return { reloadEnvironment: true };
  }

  init() {
    const seed = Number(process.env.NEFEM_SEED ?? DEFAULT_SEED);
    requirePackage("fast-check").configureGlobal({ seed, numRuns: RUNS, endOnFailure: true });
  }

  async dryRun() {
    const { files, tests, perTest, reachers } = await survey();
    writeFileSync(SURVEY_FILE, JSON.stringify({ files, tests, reachers }));
    return {
      status: DryRunStatus.Complete,
      mutantCoverage: { static: {}, perTest },
      tests: tests.map(({ id, file, name, cost, failure }) => ({
        id: String(id),
        name,
        fileName: file,
        timeSpentMs: cost,
        status: failure ? TestStatus.Failed : TestStatus.Success,
        failureMessage: failure,
      })),
    };
  }

  async mutantRun({ activeMutant, sandboxFileName, testFilter, hitLimit }) {
    const { files, tests, reachers } = (this.#survey ??= JSON.parse(readFileSync(SURVEY_FILE, "utf8")));
    const folder = dirname(sandboxFileName);
    if (this.#bundled.folder !== folder)
      this.#bundled = { folder, modules: await bundle(files, switching(folder)) };
    const mutant = {
      ...activeMutant,
      fileName: sandboxFileName,
      hitLimit,
      specialists: specialistsOf(activeMutant, reachers),
    };
    const covering = testFilter.map((id) => tests[id]);
    // An interruption proves nothing where other processes took the time.
    for (let slack = 1.25; ; slack *= 2) {
      const verdict = this.#judge(mutant, covering, slack);
      if (verdict) return verdict;
    }
  }

  /** A failure counts only if the test passes, in time, without the mutant. Otherwise Stryker restarts this worker. */
  #control({ file, index }, milliseconds) {
    within(milliseconds, () => collect(this.#bundled.modules(vitest, -1)[file])[index].run());
  }

  /** Runs tests on fresh modules, so that no mutant leaves a trace for the next. */
  #judge(mutant, tests, slack) {
    let hits = 0;
    const hit = () => {
      if (++hits > mutant.hitLimit) throw new Error("the mutant loops without end");
      return true;
    };
    const loaders = this.#bundled.modules(vitest, Number(mutant.id), { hit });
    const loaded = new Map();
    const costOf = (test) => test.cost + (loaded.has(test.file) ? 0 : test.loading);
    const deadline = now() + BUDGET;
    let nrOfTests = 0;
    for (const test of this.#schedule.order(mutant, tests, costOf, () => deadline - now())) {
      const [start, limit] = [now(), patience(costOf(test))];
      nrOfTests++;
      try {
        within(slack * limit, () => {
          if (!loaded.has(test.file)) loaded.set(test.file, collect(loaders[test.file]));
          loaded.get(test.file)[test.index]?.run();
        });
        this.#schedule.note(mutant, test, false);
      } catch (thrown) {
        const reason = `${test.name} did not end in ${Math.round(limit)} ms`;
        const hung = thrown instanceof Interrupted;
        if (hung && now() - start < limit) return undefined;
        if (hung || !this.#trusted.has(test)) this.#control(test, CONTROL_SLACK * slack * limit);
        this.#trusted.add(test);
        if (hung) return { status: MutantRunStatus.Timeout, reason };
        this.#schedule.note(mutant, test, true);
        const failureMessage = String(thrown?.cause ?? thrown).slice(0, 200);
        return { status: MutantRunStatus.Killed, killedBy: [String(test.id)], failureMessage, nrOfTests };
      }
    }
    return { status: MutantRunStatus.Survived, nrOfTests };
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, "bundled", BundledRunner)];
