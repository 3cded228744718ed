import assert from "node:assert/strict";
import { binding, integer, pdu, snmp } from "../../testdata/recipes/_ber.ts";
import { Folder } from "../support/folder.ts";
import { runOnPackets, timed } from "../support/packets.ts";

const ROOT = `ACME-SMI DEFINITIONS ::= BEGIN
IMPORTS enterprises FROM SNMPv2-SMI;
acme OBJECT IDENTIFIER ::= { enterprises 9999 }
END`;
const OVEN = `-- A "comment
ACME-OVEN-MIB DEFINITIONS ::= BEGIN
IMPORTS OBJECT-TYPE, MODULE-IDENTITY FROM SNMPv2-SMI  DisplayString FROM SNMPv2-TC  acme FROM ACME-SMI;
ovenHeat OBJECT-TYPE
  SYNTAX OBJECT IDENTIFIER
  DESCRIPTION "Not -- a comment, nor
    ::= { oven 7 } END"
  DEFVAL { { 0 0 } }
  ::= { oven readings(2) 1 } -- before its parent
Entry ::= SEQUENCE { ovenHeat OBJECT IDENTIFIER, other INTEGER }
oven MODULE-IDENTITY LAST-UPDATED "202401010000Z" ::= { acme 1 }
ovenFire TRAP-TYPE ENTERPRISE oven VARIABLES { ovenHeat } ::= 3
absolute OBJECT IDENTIFIER ::= { iso(1) member-body(2) 840 }
END`;

const OBJECTS = ["1.3.6.1.4.1.9999.1.2.1.0", "1.3.6.1.4.1.9999.1.0.3", "1.3.6.1.4.1.9999.1.7", "1.2.840", "1.3.6.1.5"];
const NAMED = " ovenHeat.0=1 ovenFire=1 oven.7=1 absolute=1 .1.3.6.1.5=1";
const PACKETS = timed(snmp(1, pdu(2, OBJECTS.map((name) => binding(integer(1), name)))));

async function printed(...args: string[]) {
  const { stdout, stderr } = await runOnPackets(PACKETS, args);
  return stdout.trimEnd() || stderr;
}

Deno.test("-m names objects, and finds an imported module beside the file", async () => {
  using folder = new Folder();
  folder.write("ACME-SMI.my", ROOT);
  const path = folder.write("oven", OVEN);
  assert.ok((await printed("-m", path)).endsWith(NAMED));
  assert.match(await printed("-v", "-m", path), / ACME-OVEN-MIB::ovenHeat\.0=1 /);
  assert.match(await printed("-m", path, "--fields", "snmp.object"), /^ACME-OVEN-MIB::ovenHeat\.0,/);
});

Deno.test("modules may come in any order, or share a file, as Windows saves it", async () => {
  using folder = new Folder();
  assert.ok((await printed("-m", folder.write("a", OVEN), "-m", folder.write("b", ROOT))).endsWith(NAMED));
  const both = folder.write("both", `\ufeff${OVEN}\n${ROOT}`.replaceAll("\n", "\r\n"));
  assert.ok((await printed("-m", both)).endsWith(NAMED));
});

Deno.test("a module is found by name in SMIPATH", async () => {
  using folder = new Folder();
  folder.write("ACME-SMI.txt", ROOT);
  assert.match(await printed("-m", "ACME-SMI"), /cannot find the MIB module .ACME-SMI./);
  Deno.env.set("SMIPATH", `${folder.path("absent")}:${folder.root}`);
  try {
    assert.match(await printed("-m", "ACME-SMI"), / acme\.1\.7=1 /);
  } finally {
    Deno.env.delete("SMIPATH");
  }
});

Deno.test("a faulty module is an error that names the line and the cause", async () => {
  using folder = new Folder();
  const module = (body: string) => `A DEFINITIONS ::= BEGIN\n${body}\nEND`;
  const cases = [
    ['some "text', ": not a MIB module"],
    [OVEN, ":11: cannot find ACME-SMI, which defines acme"],
    [ROOT.replace("END", ""), ":3: the file ends before the END of ACME-SMI"],
    [module('a OBJECT-TYPE DESCRIPTION "open'), ":2: a quotation is never closed"],
    [module("a OBJECT IDENTIFIER ::= { b 1 }"), ":2: b is neither defined nor imported"],
    [module("a OBJECT IDENTIFIER ::= { iso x }"), ":2: expected a number, not"],
    [module("a OBJECT IDENTIFIER ::= { a 1 }"), ":2: this object is defined in terms of itself"],
    [module("a OBJECT-TYPE STATUS current\nb OBJECT-TYPE ::= { iso 1 }"), ":2: a has no '::='"],
    [module("IMPORTS b FROM A;\na OBJECT IDENTIFIER ::= { b 1 }"), ":3: A does not define b"],
  ];
  for (const [source, complaint] of cases) {
    const path = folder.write("module", source), { code, stderr } = await runOnPackets(PACKETS, ["-m", path]);
    assert.equal(code, 1);
    assert.ok(stderr.includes(path + complaint), stderr);
  }
  assert.match(await printed("-m", folder.path("absent")), /absent: No such file/);
});
