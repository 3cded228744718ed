/** What `/proc` says of a process. */

import type { ProcFiles } from "../../ffi/proc_files.ts";
import type { Process } from "./process.ts";

/** The kernel escapes line feeds and backslashes in the name. The second user is the effective one. */
const STATUS = /^Name:\t([^\n]*).*?\nPPid:\t(\d+).*?\nUid:\t\d+\t(\d+)/s;
/**
 * Docker, containerd, CRI-O and Podman all name a container's cgroup by its 64 hex digits: alone under the cgroupfs driver,
 * or after the runtime's name. The monitors in `crio-conmon-` and `libpod-conmon-` groups are outside the container.
 */
const CONTAINER_GROUP = /^(?:(?:docker|cri-containerd|nerdctl|crio|libpod)-|.*:)?([\da-f]{64})(?:\.scope)?$/;

export type Files = Pick<ProcFiles, "numbersIn" | "text" | "socketAt">;

export interface Description {
  readonly process: Process;
  readonly parent: number;
}

/** Undefined if it has ended. */
export function describe(files: Files, pid: number): Description | undefined {
  const status = STATUS.exec(files.text(`${pid}/status`) ?? "");
  if (status === null) return undefined;
  const [, escaped, parent, uid] = status, container = containerIn(files.text(`${pid}/cgroup`) ?? "");
  const name = escaped.replace(/\\([n\\])/g, (_, letter) => letter === "n" ? "\n" : letter);
  return { process: { pid, name, uid: Number(uid), container }, parent: Number(parent) };
}

/** The container's ID in the text of `/proc/PID/cgroup`. Of containers within containers, it is the innermost. */
export function containerIn(cgroups: string): string | undefined {
  for (const line of cgroups.split("\n")) {
    const id = line.split("/").slice(1).map((group) => CONTAINER_GROUP.exec(group)?.[1]).findLast(Boolean);
    if (id !== undefined) return id;
  }
}
