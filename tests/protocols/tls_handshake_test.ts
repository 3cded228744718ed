import assert from "node:assert/strict";
import { createHash, X509Certificate } from "node:crypto";
import { brotliCompressSync } from "node:zlib";
import { bytes, size, text, u16, u24 } from "../../testdata/recipes/_bytes.ts";
import { clientHello, serverHello, tlsRecord } from "../../testdata/recipes/_tls.ts";
import { testdata } from "../support/packets.ts";
import { runOn } from "../support/run.ts";
import { atEverySplit, brief, client, connection, lost, requestsOf, server, valuesOf } from "../support/streams.ts";
import { keysOf } from "../support/tls.ts";

const NAME = "tls.handshake.extensions_server_name", TYPE = "tls.handshake.type";
const json = async (name, flags, ...rest) =>
  (await runOn(testdata(name), `--json ${flags}`, ...rest)).lines.map((line) => JSON.parse(line));
const sized = (...parts) => bytes(u24(size(parts)), parts);
const sealed = (length) => tlsRecord(23, "ee".repeat(length));

const [{ "tls.handshake.certificate": [certificate] }] = await json(
  "tls12",
  "-c 1 --where x509af --fields tls.handshake.certificate",
);
const withCertificates = (message) =>
  connection([client(tlsRecord(22, clientHello("a"))), server(tlsRecord(22, message))]);

Deno.test("a hello that spans records is read wherever it is split, also after STARTTLS", async () => {
  const hello = clientHello("mail.example");
  const { requests, values } = await atEverySplit([
    server("220 ready\r\n"),
    client("STARTTLS\r\n"),
    server("220 go ahead\r\n"),
    client(
      tlsRecord(22, hello.subarray(0, 2)),
      tlsRecord(22, hello.subarray(2, 70)),
      tlsRecord(22, hello.subarray(70)),
    ),
    server(tlsRecord(22, serverHello()), sealed(30)),
    client(sealed(53)),
  ], { fields: [NAME, TYPE] });
  assert.deepEqual(values, { [NAME]: ["mail.example"], [TYPE]: [1, 2] });
  assert.deepEqual(requests.map(brief), ["HANDSHAKE mail.example OK"]);
  assert.deepEqual([requests[0].version, requests[0].request_bytes], ["1.3", hello.length + 15]);
});

Deno.test("a handshake that fails has the alert as its status", async () => {
  const records = await json("tls_failures", "--requests=tls");
  assert.deepEqual(records.map(({ status, failed, error }) => [status, failed, error]), [
    ["handshake_failure", true, "alert from the server"],
    ["unknown_ca", true, "alert from the client"],
    ["unknown_ca", true, "alert from the client"],
    ["OK", false, null],
    ["OK", false, null],
  ]);
  const hello = client(tlsRecord(22, clientHello("a"))), answer = server(tlsRecord(22, serverHello()), sealed(30));
  const briefs = async (...turns) => (await requestsOf(connection(turns))).map(brief);
  assert.deepEqual(await briefs(hello, answer, client(sealed(19))), ["HANDSHAKE a encrypted_alert"]);
  assert.deepEqual(await briefs(hello), ["HANDSHAKE a (unanswered)"]);
  assert.deepEqual(await briefs(hello, lost(answer)), ["HANDSHAKE a (partial)"]);
});

Deno.test("without keys, no handshake that succeeded is said to have failed", async () => {
  for (const name of ["tls12", "tls13"]) {
    const statuses = (await json(name, "--requests=tls")).map(({ status }) => status);
    // A server that answers early data may close before the client has finished, which leaves that one unknown.
    const known = statuses.filter((status) => status !== null);
    assert.ok(known.every((status) => status === "OK") && known.length >= Math.max(6, statuses.length - 1));
  }
});

Deno.test("a hello in the form of SSL 2 begins a handshake", async () => {
  const hello = client(bytes("801f 01 0301 0006 0000 0010 00002f 010080", "77".repeat(16)));
  const fields = ["tls.handshake.ciphersuite"];
  const { requests, values } = await atEverySplit([hello, server(tlsRecord(21, "0246"))], { fields });
  assert.deepEqual([requests.map(brief), values[fields[0]]], [["HANDSHAKE protocol_version"], [0x2f, 0x10080]]);
});

Deno.test("certificates give their names, validity and fingerprint, in TLS 1.3 once it is decrypted", async () => {
  const der = Uint8Array.fromHex(certificate), { validFromDate, validToDate } = new X509Certificate(der);
  const inFull = (date) => date.toISOString().replace("Z", "000000Z");
  for (const name of ["tls12", "tls13"]) {
    const [{ x509af: [own, root] }] = await json(name, "-c 1 --where x509af --fields x509af --keylog", keysOf(name));
    assert.deepEqual(own, {
      "x509af.serialNumber": "0abc",
      "x509af.subject": "O=Café, CN=shop.example",
      "x509af.issuer": "CN=Test root",
      "x509af.notBefore": inFull(validFromDate),
      "x509af.notAfter": inFull(validToDate),
      "x509af.fingerprint": createHash("sha256").update(der).digest("hex"),
      "x509ce.dNSName": ["shop.example", "*.shop.example"],
      "x509ce.iPAddress": ["192.0.2.7", "2001:db8::7"],
      "x509ce.rfc822Name": "admin@shop.example",
    });
    assert.equal(root["x509af.subject"], "CN=Test root");
  }
});

Deno.test("a comma does not make one name two, and a broken certificate does not hide the next", async () => {
  const forged = certificate.replace(bytes(text("*.shop.example")).toHex(), bytes(text("a, DNS:bank.de")).toHex());
  const message = bytes("0b", sized(sized(sized("3082ffff00"), sized(forged))));
  assert.deepEqual(await valuesOf(withCertificates(message), ["x509ce.dNSName", "x509af.issuer"]), {
    "x509ce.dNSName": ["shop.example", "a, DNS:bank.de"],
    "x509af.issuer": ["CN=Test root"],
  });
});

Deno.test("a compressed certificate is read, unless it is over the limit", async () => {
  const issuers = async (padding) => {
    const body = bytes("00", sized(sized(certificate), "0000"), new Uint8Array(padding));
    const message = bytes("19", sized(u16(2), u24(body.length), sized(brotliCompressSync(body))));
    return (await valuesOf(withCertificates(message), ["x509af.issuer"]))["x509af.issuer"];
  };
  assert.deepEqual([await issuers(0), await issuers(200_000)], [["CN=Test root"], []]);
});
