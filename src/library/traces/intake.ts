/** How an aggregate dissects the plain packets that it is given. */

import type { Packet } from "../../packet/packet.ts";
import { CaptureReader } from "../packets/capture_reader.ts";
import type { Dissection } from "../packets/dissection.ts";
import type { DissectorOptions } from "../packets/dissector.ts";

/** In a list of the fields that are needed, it stands for code that does not say which it reads. */
export const EVERY_FIELD = "*";

/** These count from a capture's start and cost little. They are always kept, in case they are needed later. */
const RUNNING_FIELDS = [
  "frame.time_delta",
  "frame.time_relative",
  ...["stream", "stream_name", "from_client"].flatMap((name) => [`tcp.${name}`, `udp.${name}`]),
  ...["state", "seq", "ack"].map((name) => `tcp.${name}`),
  ...["initial_rtt", "retransmission", "out_of_order", "lost_segment", "keep_alive", "zero_window", "reused_ports"]
    .map((name) => `tcp.analysis.${name}`),
];

export class Intake {
  readonly #reader: CaptureReader;
  /** Whether the user has said which fields are needed. */
  readonly #isListed: boolean;

  /** `isExposed` says that the caller gets to see the packets. */
  constructor(options: DissectorOptions, needs: readonly string[], isExposed: boolean) {
    const named = needs.filter((name) => name !== EVERY_FIELD), isKnown = !isExposed && named.length === needs.length;
    const others = options.fields ?? (isKnown ? RUNNING_FIELDS : undefined);
    this.#isListed = options.fields !== undefined;
    this.#reader = new CaptureReader(options, others && [...named, ...others]);
    if (isKnown && !this.#isListed) this.#reader.keepNoBytes();
  }

  /** Any field may be needed from now on. */
  widen(): void {
    if (!this.#isListed) this.#reader.widen();
  }

  dissect(packet: Packet): Dissection {
    return this.#reader.dissect(packet);
  }
}
