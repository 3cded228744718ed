import {
  BatchFilter,
  compileKernelFilter,
  type KernelFilter,
  type Program,
  resolveFilterHosts,
} from "../filter/mod.ts";
import type { Batch } from "../packet/batch.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import type { LiveOptions } from "./options.ts";

/** One expression, in each of the forms that a device may need. */
export interface FilterPlan {
  /** For a Linux packet socket. */
  forKernel(origin: CaptureInterface): KernelFilter;
  /** For libpcap to install on any other device. */
  portable(origin: CaptureInterface): Program;
  inUserSpace(origin: CaptureInterface): (batch: Batch) => void;
}

export async function planFilter(expression: string, { netmask, optimize, hosts }: LiveOptions): Promise<FilterPlan> {
  const options = { netmask, optimize, hosts: hosts ?? await resolveFilterHosts(expression) };
  const filter = new BatchFilter(expression, options);
  return {
    forKernel: ({ linkType, snapLength }) => compileKernelFilter(expression, { ...options, linkType, snapLength }),
    portable: (origin) => filter.prepare(origin),
    inUserSpace(origin) {
      filter.prepare(origin);
      return (batch) => filter.apply(batch);
    },
  };
}
