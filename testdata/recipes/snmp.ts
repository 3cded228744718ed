import { binding, integer, NULL, object, pdu, sequence, snmp, string, tagged } from "./_ber.ts";
import { address, type Part, u8 } from "./_bytes.ts";
import { overUdp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index);
const response = (...values: Part[]) => snmp(1, pdu(2, values.map((value) => binding(value))));
const trap = (generic: number, specific: number) =>
  tagged(0xa4, [
    [object("1.3.6.1.4.1.9"), tagged(0x40, address("192.0.2.7")), integer(generic), integer(specific)],
    [tagged(0x43, "05"), sequence(binding(integer(1)))],
  ]);
const USER = sequence(string("engine"), integer(1), integer(2), string("admin"), string("mac"), string("salt"));
const SCOPED = sequence(string("engine"), string("context"), pdu(0));
const version3 = (flags: number, content: Part, model = 3, user: Part = USER) =>
  overUdp(
    161,
    sequence(
      integer(3),
      sequence(integer(1), integer(99), tagged(4, u8(flags)), integer(model)),
      tagged(4, user),
      content,
    ),
  );

export default {
  snmp: {
    flags: ["-q -T snmp"],
    packets: [
      ...upTo(10).flatMap((type) => [snmp(0, pdu(type)), snmp(1, pdu(type, binding(integer(1)), 2, 1), "private")]),
      ...[0, 1, 18, 19].flatMap((status) => [0, 1].map((index) => snmp(1, pdu(2, "", status, index)))),
      ...upTo(8).map((generic) => snmp(0, trap(generic, generic % 2))),
      response(integer(-3), string("text"), string("a\n"), object("2.999.1"), NULL, sequence(NULL)),
      response(...upTo(7).map((type) => tagged(0x40 + type, "c0000207"))),
      response("8000", "8100", "8200", "8300", "4609 00ffffffffffffffff", "0101ff", "4002 0102", "3100", "c000"),
      ...["0200", "0481", "048105", "04", "9f7800", "1f81"].map((value) => response(value)),
      version3(4, SCOPED),
      version3(7, string("\x80secret")),
      version3(2, SCOPED),
      version3(0xf0, SCOPED),
      version3(0, SCOPED, 1),
      version3(0, SCOPED, 3, NULL),
      snmp(2, pdu(0)),
      snmp(1, [pdu(0), NULL], "\x01"),
      cut(-2, response(string("text"))),
    ],
  },
} satisfies Recipes;
