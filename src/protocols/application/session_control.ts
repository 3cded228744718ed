/** SIP (RFC 3261) and RTSP (RFC 2326), whose messages both have the form of HTTP's. */

import { type Bytes, type Emitter, type Fields, fields, protocol } from "../../dissect/mod.ts";
import { dissectLines, type TextProtocol } from "./text_protocol.ts";

const REQUEST = /^(\S+) (\S+) \w+\/\d\.\d$/,
  STATUS = /^\w+\/\d\.\d (\d{3})(?: (.*))?$/,
  HEADER = /^([\w-]+)\s*:\s*(.*)$/;

const SIP: TextProtocol = {
  title: "SIP",
  methods:
    "ACK BYE CANCEL DO INFO INVITE MESSAGE NOTIFY OPTIONS PRACK PUBLISH QAUTH REFER REGISTER SPRACK SUBSCRIBE UPDATE"
      .split(" "),
};
const RTSP: TextProtocol = {
  title: ": RTSP",
  methods: "ANNOUNCE DESCRIBE GET_PARAMETER OPTIONS PAUSE PLAY RECORD REDIRECT SETUP SET_PARAMETER TEARDOWN".split(" "),
};

const MESSAGE_FIELDS = fields({ method: "string", uri: "string", status: "uint", reason: "string", header: "string" });
type Recorder = (value: string) => string;

export const sip = protocol({
  name: "sip",
  title: "Session initiation protocol",
  carries: "nothing",
  fields: {
    ...MESSAGE_FIELDS,
    uri: ["string", "r_uri"],
    status: ["uint", "status_code"],
    from: "string",
    to: "string",
    callId: "string",
    cseq: "string",
    via: "string",
    contact: "string",
    userAgent: "string",
    contentType: "string",
  },
}, (data, out, field) => {
  const { from, to, callId, cseq, via, contact, userAgent, contentType } = field;
  const headers = {
    from,
    to,
    "call-id": callId,
    cseq,
    via,
    contact,
    "user-agent": userAgent,
    "content-type": contentType,
  };
  // The compact forms: RFC 3261 section 7.3.3.
  dissectMessage(data, out, SIP, field, { ...headers, f: from, t: to, i: callId, v: via, m: contact, c: contentType });
});

export const rtsp = protocol({
  name: "rtsp",
  title: "Real-time streaming protocol",
  carries: "nothing",
  fields: { ...MESSAGE_FIELDS, uri: ["string", "url"], cseq: "string", session: "string", transport: "string" },
}, (data, out, field) => {
  dissectMessage(data, out, RTSP, field, { cseq: field.cseq, session: field.session, transport: field.transport });
});

function dissectMessage(
  data: Bytes,
  out: Emitter,
  text: TextProtocol,
  field: Fields<typeof MESSAGE_FIELDS>,
  headers: Readonly<Record<string, Recorder>>,
): void {
  dissectLines(data, out, text, (line, index) => {
    if (index === 0) recordStartLine(line, field);
    else if (line !== "") {
      const [, name = "", value] = HEADER.exec(field.header(line)) ?? [], key = name.toLowerCase();
      if (Object.hasOwn(headers, key)) headers[key](value);
    }
    return line !== "";
  });
}

function recordStartLine(line: string, field: Fields<typeof MESSAGE_FIELDS>): void {
  const status = STATUS.exec(line), request = REQUEST.exec(line);
  if (status) {
    field.status(Number(status[1]));
    if (status[2]) field.reason(status[2]);
  } else if (request) {
    field.method(request[1]);
    field.uri(request[2]);
  }
}
