/** Pairs each echo reply with its request, by their addresses, identifier and sequence number: RFC 792. */

import { BoundedMap, type Bytes, type Datagram, type Emitter, runState } from "../../../dissect/mod.ts";
import { secondsBetween } from "../../../fields/time.ts";
import type { Timestamp } from "../../../packet/packet.ts";

const MAX_ECHOES = 1 << 16;
const REQUESTS = runState(() => new BoundedMap<string, Timestamp & { readonly frame: number }>(MAX_ECHOES));

type EchoFields = Readonly<Record<"resptime" | "responseTo", (value: number) => unknown>>;

export function pairEcho(data: Bytes, out: Emitter, field: EchoFields, datagram: Datagram, isRequest: boolean): void {
  if (out.isQuoted) return;
  const { source, destination } = datagram,
    requests = out.state(REQUESTS),
    { seconds, nanoseconds, number } = out.packet;
  const key = isRequest ? `${source} ${destination} ${data.u32(4)}` : `${destination} ${source} ${data.u32(4)}`;
  if (isRequest) return void requests.set(key, { seconds, nanoseconds, frame: number });
  const request = requests.get(key);
  if (request === undefined) return;
  requests.delete(key);
  field.responseTo(request.frame);
  field.resptime(Math.round(secondsBetween(request, out.packet) * 1e9) / 1e6);
}
