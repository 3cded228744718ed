import type { Catalogue } from "../fields/catalogue.ts";
import { SESSION_FIELDS, TCP_SESSION, UDP_SESSION } from "../fields/derived.ts";
import type { PacketLog } from "../fields/log.ts";
import { FieldReader, type ReaderOptions } from "../fields/reader.ts";
import { clockOf } from "../fields/time.ts";
import type { PacketRecord } from "../packet/batch.ts";
import { type StreamLimits, withDefaults } from "./limits.ts";
import { Conversations, type Sighting } from "./sessions/conversations.ts";
import { RouteFinder } from "./sessions/route.ts";
import { SessionFields } from "./sessions/session_fields.ts";
import { nameFields, StreamNames } from "./sessions/stream_names.ts";

export interface InspectorOptions extends ReaderOptions {
  readonly limits?: StreamLimits;
  /** Whether to keep conversations even if no field in `wanted` needs them. */
  readonly tracking?: boolean;
  /** Likewise, whether to name them. */
  readonly naming?: boolean;
}

export interface Inspection {
  readonly log: PacketLog;
  /** Present if conversations are kept. */
  readonly sighting: Sighting | undefined;
}

/** Dissects each packet once for everything that a run asks of it: its fields, and its part in a conversation. */
export class Inspector {
  readonly conversations: Conversations | undefined;
  readonly names: StreamNames | undefined;
  readonly #reader: FieldReader;
  readonly #sessionFields: SessionFields | undefined;

  constructor(catalogue: Catalogue, options: InspectorOptions = {}) {
    const { wanted, limits = {} } = options;
    if (!options.tracking && !SESSION_FIELDS.some((field) => wanted?.includes(field))) {
      this.#reader = new FieldReader(catalogue, options);
      return;
    }
    const naming = options.naming || !wanted || wanted.includes(TCP_SESSION.stream_name) ||
      wanted.includes(UDP_SESSION.stream_name);
    const routes = new RouteFinder(catalogue), needed = [...routes.fields, ...naming ? nameFields(catalogue) : []];
    const reader = this.#reader = new FieldReader(catalogue, { ...options, wanted: wanted?.concat(needed) });
    this.conversations = new Conversations(reader, routes, withDefaults(limits));
    this.names = naming ? new StreamNames(this.conversations, reader, catalogue) : undefined;
    this.#sessionFields = new SessionFields(this.conversations, this.names, reader.wants);
  }

  inspect(record: PacketRecord, bytes: Uint8Array): Inspection {
    const log = this.#reader.read(record, bytes), { conversations } = this;
    if (conversations === undefined) return { log, sighting: undefined };
    conversations.advance(clockOf(log));
    // First, because it may make room by ending another conversation.
    this.#sessionFields?.addQuoted(log);
    const sighting = conversations.observe(log);
    this.names?.update(sighting);
    this.#sessionFields?.addTo(log, sighting);
    return { log, sighting };
  }
}
