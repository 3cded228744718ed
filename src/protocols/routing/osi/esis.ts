/** End system to intermediate system routing: ISO 9542. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { checkHeaderLength, CHECKSUM_OFFSET, FIXED_LENGTH, printOptions, VERSION } from "./header.ts";
import { counted, nsapText, printNlpids, printVerdict } from "./nsap.ts";

const TYPE_MASK = 0x1f, MAC_LENGTH = 6;
const ES_HELLO = 2, IS_HELLO = 4, REDIRECT = 6;
const PROTOCOLS = 129, CONFIGURATION_TIME = 198;

const TYPES = valueNames({ [ES_HELLO]: "ESH", [IS_HELLO]: "ISH", [REDIRECT]: "redirect" });
const OPTIONS = valueNames({
  [PROTOCOLS]: "Protocols supported",
  195: "QoS Maintenance",
  197: "Security",
  [CONFIGURATION_TIME]: "ES Configuration Time",
  205: "Priority",
  225: "Addressk Mask",
  226: "SNPA Mask",
});

const FIELDS = fields({
  length: "uint",
  ver: "uint",
  type: "uint",
  htime: "uint",
  chksum: "uint",
  numberOfSourceAddresses: "uint",
  sa: "string",
  net: "string",
  da: "string",
  bsnpa: "bytes",
  optionType: ["uint", "option.type"],
  nlpid: ["uint", "option.nlpid"],
  configurationTime: ["uint", "option.configuration_time"],
});
type EsisFields = Fields<typeof FIELDS>;

export const esis = protocol(
  { name: "esis", title: "ES-IS", fields: FIELDS, carries: "nothing" },
  (data, out, field) => {
    const { linkHeaders, quiet } = out.options, comma = linkHeaders ? "" : ", ";
    if (!linkHeaders) out.text("ES-IS");
    if (data.length <= 2) return out.invalid(quiet ? "bad pkt!" : "no header at all!");
    data.need(0, FIXED_LENGTH);
    const length = field.length(data.u8(1)), version = field.ver(data.u8(2)), type = field.type(data.u8(4) & TYPE_MASK);
    if (version !== VERSION) return out.print` version ${version} packet not supported`;
    if (!checkHeaderLength(data, out, FIXED_LENGTH + 2)) return;
    if (out.verbosity === 0) {
      return out.print`${comma}${TYPES.name(type, `unknown type (${type})`)}, length ${data.length}`;
    }

    const header = data.window(0, length), checksum = field.chksum(data.u16(CHECKSUM_OFFSET));
    out.print`${comma}length ${data.length}\n\t${TYPES.name(type, `unknown type: ${type}`)} (${type})`;
    out.print`, v: ${version}, checksum: 0x${hex(checksum, 4)}`;
    printVerdict(header, out, checksum, CHECKSUM_OFFSET);
    out.print`, holding time: ${field.htime(data.u16(5))}s, length indicator: ${length}`;
    if (out.verbosity > 1) out.hexDump(data.window(0, FIXED_LENGTH), "\n\t");

    const body = header.from(FIXED_LENGTH);
    if (!TYPES.has(type)) return void (out.verbosity === 1 && out.hexDump(body.window(0, body.captured), "\n\t  "));
    const options = type === REDIRECT ? printRedirect(body, out, field) : printHello(body, out, field, type);
    if (options === undefined) return;
    printOptions(options, out, {
      names: OPTIONS,
      undumped: PROTOCOLS,
      recordType: field.optionType,
      print(option, value) {
        if (option === PROTOCOLS) printNlpids(value, out, field.nlpid);
        else if (option !== CONFIGURATION_TIME) out.hexDump(value, "\n\t  ");
        else if (value.length === 2) out.print`${field.configurationTime(value.u16(0))}s`;
        else out.invalid("(bad length)");
      },
    });
  },
);

/** Like {@link printRedirect}, it returns the options, or nothing if an address overruns the header. */
function printHello(body: Bytes, out: Emitter, field: EsisFields, type: number): Bytes | undefined {
  const isEndSystem = type === ES_HELLO, count = isEndSystem ? field.numberOfSourceAddresses(body.u8(0)) : 1;
  if (isEndSystem) out.print`\n\t  Number of Source Addresses: ${count}`;
  let rest = body.from(isEndSystem ? 1 : 0);
  for (let index = 0; index < count; index++) {
    const address = addressIn(rest, out, isEndSystem ? "esh" : "ish");
    if (address === undefined) return;
    out.print`\n\t  NET (length: ${address.length}): ${(isEndSystem ? field.sa : field.net)(nsapText(address))}`;
    rest = rest.from(1 + address.length);
  }
  return rest;
}

function printRedirect(body: Bytes, out: Emitter, field: EsisFields): Bytes | undefined {
  const destination = addressIn(body, out, "redirect");
  if (destination === undefined) return;
  out.print`\n\t  ${field.da(nsapText(destination))}`;
  const afterDestination = body.from(1 + destination.length), snpa = addressIn(afterDestination, out, "redirect");
  if (snpa === undefined) return;
  const afterSnpa = afterDestination.from(1 + snpa.length), title = addressIn(afterSnpa, out, "redirect");
  if (title === undefined) return;
  const digits = hexBytes(field.bsnpa(snpa.array(0, snpa.length)), ":") || "<empty>";
  out.print`\n\t  SNPA (length: ${snpa.length}): ${snpa.length === MAC_LENGTH ? snpa.mac(0) : digits}`;
  if (title.length > 0) out.print`\n\t  NET (length: ${title.length}) ${field.net(nsapText(title))}`;
  // tcpdump does not count the title's length byte, and so finds one byte too many in every redirect.
  return afterSnpa.window(1 + title.length, afterSnpa.length - title.length);
}

function addressIn(rest: Bytes, out: Emitter, pdu: string): Bytes | undefined {
  const address = counted(rest, 0);
  if (rest.length > 0) address.need(0, address.length);
  if (address.length < rest.length) return address;
  out.invalid(`, bad ${pdu}/li`);
}
