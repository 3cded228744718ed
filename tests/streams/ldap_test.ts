import assert from "node:assert/strict";
import { bytes, size, text, u32, u8, zeros } from "../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, requestsOf, server, valuesOf } from "../support/streams.ts";

const ber = (tag, ...parts) => bytes(u8(tag), size(parts) < 128 ? u8(size(parts)) : ["84", u32(size(parts))], parts);
const string = (value) => ber(0x04, text(value));
const message = (id, tag, ...parts) => ber(0x30, ber(0x02, u8(id)), ber(tag, parts));
const result = (id, tag, code, words = "") => message(id, tag, ber(0x0a, u8(code)), string(""), string(words));
const equal = (attribute, value) => ber(0xa3, string(attribute), string(value));
const search = (id, filter) =>
  message(id, 0x63, string("o=a"), "0a0102 0a0100 020100 020100 010100", filter, ber(0x30));
const briefs = async (turns) => (await requestsOf(connection(turns, { opens: false }))).map(brief);

Deno.test("LDAP is read at every split", async () => {
  const { requests, values } = await atEverySplit([
    client(message(1, 0x60, "020103", string("cn=a"), ber(0x80, text("secret")))),
    server(result(1, 0x61, 49, "no\0")),
    client(search(2, ber(0xa0, equal("cn", "b"), equal("userPassword", "x"))), message(3, 0x4a, text("cn=c"))),
    server(message(2, 0x64, string("cn=b"), ber(0x30)), result(3, 0x6b, 32), result(2, 0x65, 0)),
  ], { fields: ["ldap.protocolOp", "ldap.assertionValue", "ldap.objectName"] });
  assert.deepEqual(requests.map(brief), ["bind cn=a invalidCredentials", "delete cn=c noSuchObject", "search o=a OK"]);
  assert.equal(requests[0].error, "no");
  assert.deepEqual(values, {
    "ldap.protocolOp": [0, 1, 3, 10, 4, 11, 5],
    "ldap.assertionValue": ["b"],
    "ldap.objectName": ["cn=b"],
  });
});

Deno.test("a deep LDAP filter is cut short, and its search is still paired", async () => {
  let filter = equal("cn", "b");
  for (let depth = 0; depth < 2000; depth++) filter = ber(0xa2, filter);
  assert.deepEqual(await briefs([client(search(1, filter)), server(result(1, 0x65, 2))]), ["search o=a protocolError"]);
});

Deno.test("messages that SASL has wrapped are only measured", async () => {
  const frames = connection([
    client(message(1, 0x60, "020103", string(""), ber(0xa3, string("GSSAPI"), string("token")))),
    server(result(1, 0x61, 0)),
    client(u32(40), zeros(40), u32(3), zeros(3)),
  ]);
  assert.deepEqual((await requestsOf(frames)).map(brief), ["bind OK"]);
  const values = await valuesOf(frames, ["ldap.mechanism", "ldap.sasl_buffer_length"]);
  assert.deepEqual(values, { "ldap.mechanism": ["GSSAPI"], "ldap.sasl_buffer_length": [40, 3] });
});
