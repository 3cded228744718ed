/** WHOIS: RFC 3912. */

import { protocol, type Segment } from "../../dissect/mod.ts";
import { dissectLines } from "../application/text_protocol.ts";

const WHOIS_PORT = 43;

export const whois = protocol({
  name: "whois",
  title: "WHOIS",
  carries: "nothing",
  fields: { query: "string", answer: "string" },
}, (data, out, field, { destinationPort }: Segment) => {
  const record = destinationPort === WHOIS_PORT ? field.query : field.answer;
  dissectLines(data, out, { title: ": WHOIS" }, (line) => {
    record(line);
    return true;
  });
});
