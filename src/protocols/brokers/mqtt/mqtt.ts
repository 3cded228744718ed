/** MQTT 3.1, 3.1.1 and 5.0. Either side may publish, so nothing here depends on which is the client. */

import { type Bytes, isWanted } from "../../../dissect/mod.ts";
import { firstWindow, type Reading, type Request, type Stream } from "../../../streams/mod.ts";
import { streamProtocol, WindowCursor } from "../../../streams/mod.ts";
import { FIELDS, type MqttFields } from "./fields.ts";
import { FIRST_FAILURE, lengthOf, probe, qosOf, Type, variableInteger } from "./packet.ts";
import { failureName, type Properties, readProperties, readString, RETURN_CODES } from "./properties.ts";

interface State {
  version?: string;
  /** Whether it is version 5. A connection that is picked up in the middle may never tell. */
  hasProperties?: boolean;
  /** The topics that aliases stand for, the server's and then the client's. */
  readonly aliases: readonly Map<number, string>[];
}
type MqttStream = Stream<State, undefined>;

const VERSIONS: Readonly<Record<number, string>> = { 3: "3.1", 4: "3.1.1", 5: "5" };
const RETAIN = 0x01, DUPLICATE = 0x08, CLEAN_SESSION = 0x02, WILL = 0x04, USER_NAME = 0x80;
/** Bridges set the top bit of the version. */
const VERSION_MASK = 0x7f;
const MAX_ALIASES = 4096, ALIAS_COST = 64;

export const mqtt = streamProtocol<typeof FIELDS, State>({
  name: "mqtt",
  title: "MQ Telemetry Transport",
  fields: FIELDS,
  ports: [1883],
  requests: ["mqtt"],
  probe,
  open: () => ({ aliases: [new Map(), new Map()] }),
  frame(data) {
    const length = lengthOf(data);
    return length && firstWindow(length);
  },
  message(data, _, field, stream) {
    const packet = new WindowCursor(data, lengthOf(data) || 0), first = field.hdrflags(packet.u8());
    field.msgtype(first >> 4);
    field.len(variableInteger(packet));
    try {
      packet.read(stream, readPacket(first, packet, field, stream));
    } catch (error) {
      forgetAliases(stream);
      throw error;
    }
  },
  gap: forgetAliases,
});

function* readPacket(first: number, packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const type = first >> 4, { version } = stream.state;
  switch (type) {
    case Type.CONNECT:
      return yield* readConnect(packet, field, stream);
    case Type.CONNACK:
      return yield* readConnack(packet, field, stream);
    case Type.PUBLISH:
      return yield* readPublish(first, packet, field, stream);
    case Type.SUBSCRIBE:
    case Type.UNSUBSCRIBE:
      return yield* readFilters(type === Type.SUBSCRIBE, packet, field, stream);
    case Type.SUBACK:
    case Type.UNSUBACK:
      return yield* readFilterResults(type === Type.SUBACK, packet, field, stream);
    case Type.PINGREQ:
      return void stream.ask({ operation: "PINGREQ", version }, "ping");
    case Type.PINGRESP:
      return stream.answer("ping")?.succeed().finish();
    case Type.DISCONNECT: {
      const request = stream.tell({ operation: "DISCONNECT", version });
      const { code, reason } = yield* readReason(packet, field.disconnect, field);
      return void (code >= FIRST_FAILURE && conclude(request, code, reason));
    }
    case Type.AUTH:
      return void (yield* readReason(packet, field.auth, field, true));
    default:
      return yield* readAcknowledgement(type, packet, field, stream);
  }
}

function* readConnect(packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  field.protoname(yield* readString(packet));
  const { state } = stream, level = field.ver(packet.u8()) & VERSION_MASK, flags = field.conflags(packet.u8());
  state.version = VERSIONS[level];
  state.hasProperties = level >= 5;
  const request = stream.ask({ operation: "CONNECT", version: state.version }, "connect");
  field.cleanSession((flags & CLEAN_SESSION) !== 0);
  field.kalive(packet.u16());
  if (state.hasProperties) yield* readProperties(packet, field, true);
  request.target = field.clientid(yield* readString(packet)) || undefined;
  if (flags & WILL) {
    if (state.hasProperties) yield* readProperties(packet, field);
    field.willtopic(yield* readString(packet));
    yield;
    packet.skip(packet.u16());
  }
  if (flags & USER_NAME) field.username(yield* readString(packet));
}

function* readConnack(packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const request = stream.answer("connect");
  request?.finish();
  stream.state.hasProperties = packet.remaining > 2;
  field.sessionPresent((packet.u8() & 1) !== 0);
  if (stream.state.hasProperties) {
    const { code, reason } = yield* readReason(packet, field.connack, field, true);
    return conclude(request, code, reason);
  }
  const code = field.returnCode(packet.u8());
  conclude(request, RETURN_CODES[code] ?? Math.max(code, FIRST_FAILURE));
}

function* readPublish(first: number, packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const { version, hasProperties, aliases } = stream.state, qos = field.qos(qosOf(first));
  const isRepeated = field.dupflag((first & DUPLICATE) !== 0);
  field.retain((first & RETAIN) !== 0);
  let topic: string | undefined = yield* readString(packet);
  yield 2;
  const id = qos > 0 ? field.msgid(packet.u16()) : undefined;
  const description = { operation: "PUBLISH", target: topic || undefined, version, isAnsweredInParts: qos === 2 };
  // A publication that is sent again is one request, whose wait counts from the first time.
  let request = id !== undefined && isRepeated ? stream.asked(id) : undefined;
  if (request !== undefined && (topic === "" || topic === request.target)) stream.extend(request);
  else request = id === undefined ? stream.tell(description) : stream.ask(description, id);

  const { alias }: Properties = hasProperties ? yield* readProperties(packet, field) : {};
  if (alias !== undefined && topic !== "") setAlias(stream, alias, topic);
  else if (alias !== undefined) request.target = topic = aliases[Number(stream.isClient)].get(alias);
  if (topic) field.topic(topic);
  // Without the version, there is no telling where the payload begins.
  if (hasProperties === undefined || !isWanted(field.msg)) return;
  if (packet.length === packet.data.captured) field.msg(packet.array(packet.remaining));
  else if (packet.length > firstWindow(packet.length)) {
    stream.warn("MQTT publications without a message for being over 4 KiB");
  }
}

/** PUBACK ends a publication of QoS 1. One of QoS 2 goes through PUBREC, PUBREL and PUBCOMP: section 4.3. */
function* readAcknowledgement(type: number, packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const id = field.msgid(packet.u16());
  const request = type === Type.PUBREL ? stream.asked(id) : answerTo("PUBLISH", id, stream);
  const record = [field.puback, field.pubrec, field.pubrel, field.pubcomp][type - Type.PUBACK];
  const { code, reason } = yield* readReason(packet, record, field);
  if (type === Type.PUBREL) return request && stream.extend(request);
  conclude(request, code, reason);
  if (type !== Type.PUBREC || code >= FIRST_FAILURE) request?.finish();
  else if (request !== undefined) request.isAskedInParts = true;
}

function* readFilters(hasOptions: boolean, packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const { state } = stream, operation = hasOptions ? "SUBSCRIBE" : "UNSUBSCRIBE";
  const request = stream.ask({ operation, version: state.version }, field.msgid(packet.u16()));
  state.hasProperties ??= beginsWithProperties(packet.rest, hasOptions);
  if (state.hasProperties === undefined) return;
  if (state.hasProperties) yield* readProperties(packet, field);
  while (packet.remaining > 0) {
    const filter = field.topic(yield* readString(packet));
    request.target ??= filter;
    yield;
    if (hasOptions) (state.hasProperties ? field.subscriptionOptions : field.requestedQos)(packet.u8());
  }
}

/** Tells the version by which way a list of filters fills its packet, if only one does. */
function beginsWithProperties(list: Bytes, hasOptions: boolean): boolean | undefined {
  const fillsFrom = (at: number) => {
    while (list.has(at, 2) && list.u16(at) > 0) at += 2 + list.u16(at) + Number(hasOptions);
    return at === list.length;
  };
  const fillsAfterProperties = fillsFrom(1 + list.u8(0));
  return fillsAfterProperties === fillsFrom(0) ? undefined : fillsAfterProperties;
}

/** There is a code for each filter, and the first failure is the request's. */
function* readFilterResults(isSuback: boolean, packet: WindowCursor, field: MqttFields, stream: MqttStream): Reading {
  const request = answerTo(isSuback ? "SUBSCRIBE" : "UNSUBSCRIBE", field.msgid(packet.u16()), stream);
  const { hasProperties } = stream.state;
  request?.finish();
  if (hasProperties === undefined) return;
  const { reason }: Properties = hasProperties ? yield* readProperties(packet, field) : {};
  const record = !isSuback ? field.unsuback : hasProperties ? field.suback : field.grantedQos;
  let outcome = 0;
  while (packet.remaining > 0) {
    yield;
    const code = record(packet.u8());
    if (outcome < FIRST_FAILURE) outcome = code;
  }
  conclude(request, outcome, reason);
}

/** A packet may end before its reason code, which is then success, or before its properties. */
function* readReason(
  packet: WindowCursor,
  record: (code: number) => number,
  field: MqttFields,
  isLogIn: boolean = false,
): Reading<Properties & { code: number }> {
  const code = packet.remaining > 0 ? record(packet.u8()) : 0;
  return { code, ...packet.remaining > 0 ? yield* readProperties(packet, field, isLogIn) : {} };
}

function answerTo(operation: string, id: number, stream: MqttStream): Request<undefined> | undefined {
  return stream.waiting(id)?.operation === operation ? stream.answer(id) : undefined;
}

function conclude(request: Request | undefined, code: number, reason?: string): void {
  if (code < FIRST_FAILURE) request?.succeed();
  else request?.fail(failureName(code), reason);
}

/** A packet that was lost or cut short may have given an alias another topic. */
function forgetAliases(stream: MqttStream): void {
  for (const alias of stream.state.aliases[Number(stream.isClient)].keys()) setAlias(stream, alias, undefined);
}

function setAlias(stream: MqttStream, alias: number, topic: string | undefined): void {
  const aliases = stream.state.aliases[Number(stream.isClient)], earlier = aliases.get(alias);
  if (aliases.delete(alias)) stream.hold(-ALIAS_COST - earlier!.length);
  if (topic === undefined) return;
  if (aliases.size === MAX_ALIASES) return stream.warn("MQTT topic aliases not kept, beyond 4,096 on a side");
  aliases.set(alias, topic);
  stream.hold(ALIAS_COST + topic.length);
}
