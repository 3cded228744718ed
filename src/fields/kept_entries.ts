/**
 * Copies of entries that outlast their packet, as a request's must. The packet's bytes are used again, and a link to any
 * of its layers or groups would keep all of its log alive.
 */

import { Bytes, NO_BYTES } from "../dissect/bytes.ts";
import { Datagram } from "../dissect/context.ts";
import { append, type Entry, type EntryValue, Group, LayerLog, lengthOf } from "./log.ts";

/**
 * Adds copies of the entries from `first` on to `kept`, for as long as `admits` passes the length of each one's value.
 * A protocol's field keeps its layer's bytes only `withLayerBytes`.
 */
export function keepEntries(
  kept: Entry[],
  first: Entry | undefined,
  withLayerBytes: boolean,
  admits: (length: number) => boolean,
): void {
  /** For the next member of each open group, the copy of that group. */
  let groups: Map<Entry | undefined, Group> | undefined;
  for (let entry = first; entry !== undefined; entry = entry.next) {
    const { field, value, layer, sibling } = entry, hasBytes = withLayerBytes && value instanceof LayerLog;
    if (!admits(hasBytes ? value.data.capturedBytes().length : lengthOf(value))) return;
    const copied = hasBytes ? withOwnBytes(value) : copyOf(value), group = groups?.get(entry);
    const copy: Entry = { field, value: copied, layer: outlineOf(layer), next: undefined, sibling: undefined };
    kept.push(copy);
    if (value instanceof Group) (groups ??= new Map()).set(value.first, copied as Group);
    if (group === undefined) continue;
    append(group, copy);
    groups!.set(sibling, group);
  }
}

function copyOf(value: EntryValue): EntryValue {
  if (typeof value !== "object") return value;
  if (value instanceof Uint8Array) return new Uint8Array(value);
  return value instanceof LayerLog ? outlineOf(value) : value instanceof Group ? new Group() : value;
}

/** The layer without its bytes and entries. Each has only one, by which the entries of a layer are told from others. */
function outlineOf(layer: LayerLog): LayerLog {
  const { name, caller, context } = layer;
  const outline = layer.outline ??= new LayerLog(
    name,
    NO_BYTES,
    caller && outlineOf(caller),
    context instanceof Datagram ? context : undefined,
  );
  outline.quotes = layer.quotes;
  outline.truncated = layer.truncated;
  outline.invalid = layer.invalid;
  return outline;
}

function withOwnBytes({ name, data, payload }: LayerLog): LayerLog {
  const copy = new LayerLog(name, Bytes.of(new Uint8Array(data.capturedBytes())), undefined, undefined);
  if (payload?.memory === data.memory) copy.payload = copy.data.from(Math.max(0, payload.start - data.start));
  return copy;
}
