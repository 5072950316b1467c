import { expect, test } from "vitest";
import { cpuQuota } from "../../src/machine/cpu-quota.js";

const VERSION_1 = "5:cpuset:/other\n4:cpu,cpuacct:/docker/a1\n0::/\n";

test.each([
  ["no control groups", "", {}, Infinity],
  ["no quota", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["docker run --cpus 1.5", "0::/\n", { "cpu.max": "150000 100000\n" }, 1.5],
  [
    "a tighter quota on a group above",
    "0::/jobs/mine\n",
    { "jobs/cpu.max": "200000 100000\n", "jobs/mine/cpu.max": "400000 100000\n" },
    2,
  ],
  [
    "version 1, whose root is the container's group",
    VERSION_1,
    { "cpu/cpu.cfs_quota_us": "150000\n", "cpu/cpu.cfs_period_us": "50000\n" },
    3,
  ],
  [
    "version 1 with no quota",
    VERSION_1,
    { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" },
    Infinity,
  ],
])("the cores allowed by %s", (_, groups, files, cores) => {
  const read = (path) =>
    path === "/proc/self/cgroup" ? groups : (files[path.replace("/sys/fs/cgroup/", "")] ?? "");
  expect(cpuQuota(read)).toBe(cores);
});
