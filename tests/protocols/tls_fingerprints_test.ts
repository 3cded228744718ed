import assert from "node:assert/strict";
import { dissect } from "../../mod.ts";
import { bytes, size, text, u16, u24, u8 } from "../../testdata/recipes/_bytes.ts";
import { overTcp } from "../../testdata/recipes/_frames.ts";
import { serverHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { timed } from "../support/packets.ts";

const long = (...parts) => [u16(size(parts)), parts];
const fieldOf = (record, name) => dissect(timed(overTcp(443, record))[0]).get(`tls.handshake.${name}`);

/** The hello of the example in JA4's specification, with values of RFC 8701 among its own. */
function hello(protocol = text("h2")) {
  const values = {
    "000a": long("2a2a 001d 0017"),
    "000b": "01 00",
    "000d": long("0403 0804 0401 0503 0805 0501 0806 0601"),
    "0010": long(u8(size(protocol)), protocol),
    "002b": "06 7a7a 0304 0303",
  };
  const kinds = "1a1a 001b 0000 0033 0010 4469 0017 002d 000d 0005 0023 0012 002b ff01 000b 000a 0015".split(" ");
  const suites = "0a0a 1301 1302 1303 c02b c02f c02c c030 cca9 cca8 c013 c014 009c 009d 002f 0035";
  const extensions = long(kinds.map((kind) => [kind, long(values[kind] ?? "")]));
  const body = bytes("0303", "11".repeat(32), "00", long(suites), "01 00", extensions);
  return tlsRecord(22, "01", u24(body.length), body);
}

Deno.test("JA4 is that of its specification's example", () => {
  assert.equal(fieldOf(hello(), "ja4"), "t13d1516h2_8daaf6152771_e5627efa2ab1");
  assert.match(fieldOf(hello(), "ja4_r"), /^t13d1516h2_002f,0035,.*,4469,ff01_0403,0804,.*,0601$/);
  for (const [name, ends] of [["ab", "ab"], ["abcd", "ad"], ["30ab", "3b"], ["30abcd31", "01"], ["78", "xx"]]) {
    assert.equal(fieldOf(hello(name), "ja4").slice(8, 10), ends);
  }
});

Deno.test("JA3 and JA3S list what a hello offers, in its order", () => {
  assert.equal(
    fieldOf(hello(), "ja3_full"),
    "771,4865-4866-4867-49195-49199-49196-49200-52393-52392-49171-49172-156-157-47-53," +
      "27-0-51-16-17513-23-45-13-5-35-18-43-65281-11-10-21,29-23,0",
  );
  assert.equal(fieldOf(tlsRecord(22, serverHello()), "ja3s_full"), "771,4865,43");
});

Deno.test("part of a hello has no fingerprint", () => {
  for (const name of ["ja3", "ja4"]) assert.equal(fieldOf(hello().slice(0, -4), name), undefined);
});
