import { systemFile, type ReadSystemFile } from "./system-file.js";

const ROOT = "/sys/fs/cgroup";

/** The folders of a group and of those above it. In a container the root is the container's own group. */
const lineage = (root: string, group: string): string[] =>
  group
    .replace(/\/$/, "")
    .split("/")
    .map((_, n, names) => root + names.slice(0, n + 1).join("/"));

/** Time allowed over the length of a period. No quota is written as "max" or −1. */
function share([quota, period]: readonly string[]): number {
  const cores = Number(quota) / Number(period);
  return cores > 0 ? cores : Infinity;
}

/** The cores' worth of time that the process's control groups allow, as after `docker run --cpus`. Node 20 ignores it. */
export function cpuQuota(read: ReadSystemFile = systemFile): number {
  const groups = [...read("/proc/self/cgroup").matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const quotas = groups.flatMap(([, controllers, group]) => {
    if (controllers === "")
      return lineage(ROOT, group).map((folder) => share(read(`${folder}/cpu.max`).split(" ")));
    if (!controllers.split(",").includes("cpu")) return [];
    return lineage(`${ROOT}/cpu`, group).map((folder) =>
      share(["quota", "period"].map((name) => read(`${folder}/cpu.cfs_${name}_us`))),
    );
  });
  return Math.min(...quotas);
}
