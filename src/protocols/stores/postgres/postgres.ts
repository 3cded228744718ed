/** PostgreSQL's frontend/backend protocol, version 3: the chapter of that name in its manual. */

import { Cursor } from "../../../dissect/mod.ts";
import { streamProtocol } from "../../../streams/mod.ts";
import { loseMessages, readClient, readOpening } from "./client.ts";
import {
  CLIENT_TYPES,
  ENCRYPTION_ANSWERS,
  FIELDS,
  HEADER_LENGTH,
  isOpening,
  probe,
  SERVER_TYPES,
  typeOf,
} from "./messages.ts";
import { readServer } from "./server.ts";
import { type Progress, Session } from "./session.ts";

const MAX_LENGTH = 1 << 30;
/** How much is read of the bodies that hold rows, parameters or passwords. The rest passes. */
type Lengths = Readonly<Record<string, number | undefined>>;
const CLIENT_HEADS: Lengths = { B: 512, d: 0, F: 0, p: 0 }, SERVER_HEADS: Lengths = { D: 0, d: 0, V: 0 };

export const postgres = streamProtocol<typeof FIELDS, Session, Progress>({
  name: "pgsql",
  title: "PostgreSQL",
  fields: FIELDS,
  ports: [5432, 6432],
  requests: ["pgsql"],
  leadsTo: ["tls"],
  probe,
  open: () => new Session(),

  frame(data, { isClient, state }) {
    const type = typeOf(data);
    if (isClient && type === "\0") return isOpening(data) && data.u32(0);
    // The capture may lack the request for encryption, but no message of these types has 16 MiB.
    if (!isClient && ENCRYPTION_ANSWERS.includes(type) && (state.isNegotiating || data.u8(1) !== 0)) return 1;
    if ((isClient ? CLIENT_TYPES : SERVER_TYPES)[type] === undefined) return false;
    const length = data.u32(1), head = (isClient ? CLIENT_HEADS : SERVER_HEADS)[type] ?? Infinity;
    return length >= 4 && length <= MAX_LENGTH && Math.min(1 + length, HEADER_LENGTH + head);
  },

  message(data, _, field, stream) {
    const { isClient, state } = stream, type = typeOf(data);
    field.frontend(isClient);
    if (type === "\0") return readOpening(new Cursor(data), field, stream);
    if (!isClient) state.isNegotiating = false;
    if (data.length === 1) return type === "N" ? undefined : stream.handOver();
    field.type((isClient ? CLIENT_TYPES : SERVER_TYPES)[type] ?? "Unknown");
    stream.body(1 + field.length(data.u32(1)) - data.length);
    (isClient ? readClient : readServer)(type, new Cursor(data, HEADER_LENGTH), field, stream);
  },

  gap(stream) {
    if (stream.isClient) loseMessages(stream);
    else stream.state.isSkipping = stream.state.isNegotiating = false;
  },
});
