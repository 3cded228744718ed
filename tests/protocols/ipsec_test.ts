import assert from "node:assert/strict";
import { openLibcrypto } from "../../ffi/libcrypto.ts";
import { Folder } from "../support/folder.ts";
import { testdata } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const KEY = "abcdefghijklmnopqrstuvwxyz012345";
const INNER = "IP 10.0.0.1.1 > 10.0.0.2.2: UDP, length 5";
const ENTRIES = [
  `1@192.0.2.2 des-cbc-hmac96:${KEY}`,
  `0x2@192.0.2.2 3des-cbc-hmac96:0x${new TextEncoder().encode(KEY).toHex()}`,
  `3@192.0.2.2 blowfish-cbc-hmac96:${KEY.slice(0, 16)}`,
  `4@192.0.2.2 cast128-cbc-hmac96:${KEY}`,
  `5@192.0.2.2 aes128-cbc-hmac96:${KEY}`,
  `6@192.0.2.2 AES-192-CBC-hmac96:${KEY}`,
  `7@192.0.2.2 aes256-hmac96:${KEY}`,
  "8@192.0.2.2 none",
  `9@2001:DB8:0::2 aes128-cbc-hmac96:${KEY}`,
];
const OPENED = [...Array(8).fill(INNER), "3 > 4: UDP, length 5", INNER];

const decrypt = (flags, ...secrets) => runOn(testdata("esp"), flags, ...secrets.flatMap((list) => ["-E", list]));
const contents = ({ lines }) => lines.flatMap((line) => /ESP\(.*?length \d+: (.*)/.exec(line)?.[1] ?? []);
const warnings = ({ stderr }) => stderr.split("\n").filter((line) => line.includes("WARNING"));

Deno.test("-E opens every cipher, in tunnel and transport mode and in UDP", async () => {
  assert.deepEqual(contents(await decrypt("", ENTRIES.join(","))), OPENED);
  assert.deepEqual(contents(await decrypt("", ENTRIES.slice(0, 4).join("\n"), ...ENTRIES.slice(4))), OPENED);
});

Deno.test("-E reads a file, with comments and as Windows saves it", async () => {
  using folder = new Folder();
  const path = folder.write("my keys", new TextEncoder().encode(`\ufeff# keys\r\n\r\n${ENTRIES.join(" \r\n")}`));
  assert.deepEqual(contents(await decrypt("", `file ${path}`)), OPENED);
});

Deno.test("a comment may end a line of a file, and # within a word is part of the secret", async () => {
  using folder = new Folder();
  const inner = folder.write("inner", ENTRIES.map((entry) => `${entry}\t# to the branch, since May`).join("\n"));
  const result = await decrypt("", `file ${folder.write("outer", `file ${inner} # all of them`)}`);
  assert.deepEqual([contents(result), warnings(result)], [OPENED, []]);
  const marked = folder.write("marked", "1@192.0.2.2 des-cbc-hmac96:abcdefg#");
  assert.match(warnings(await decrypt("", `file ${marked}`)).join(), /nonsense/);
});

Deno.test("a secret that decrypts nothing gets one warning, which names the cause and not the secret", async () => {
  using folder = new Folder();
  const hex = new TextEncoder().encode(KEY).toHex(), start = "5@192.0.2.2 aes128-cbc-hmac96:";
  const causes = [
    [`${start}"${KEY}"`, /entry 1: the quotes/],
    [`${start}'0x${hex}'`, /quotes/],
    [`${start} ${KEY}`, /space after the colon/],
    [`${start}${hex}`, /looks hexadecimal.*0x/],
    [`${start}${hex.match(/../g)!.join(":")}`, /looks hexadecimal/],
    [`${start}x${KEY}`, /decrypted \d packets? to nonsense/],
    [`5@192.0.2.2 aes128-cbc:${KEY}`, /does not fit.*-hmac96/],
    [`5@192.0.2.1 aes128-cbc-hmac96:${KEY}`, /decrypted nothing.*SPI and destination/],
    [`file ${folder.write("empty", "")}`, /empty is empty/],
    [`file ${folder.write("comments", "# none yet\n")}`, /comments is empty or all comments/],
    ["", /-E is empty/],
  ] as const;
  for (const [entry, cause] of causes) {
    const result = await decrypt("", entry);
    assert.deepEqual([result.code, warnings(result).length], [0, 1], entry);
    assert.match(result.stderr, cause);
    assert.doesNotMatch(result.stderr, /abcdef|616263/);
  }
  await runOn(testdata("esp"), "-s 60 -w", folder.path("cut"));
  assert.match((await runOn(folder.path("cut"), "-E", start + KEY)).stderr, /the capture cut \d packets? short/);
});

Deno.test("a secret is for its own SPI and address, and one without them is for the rest", async () => {
  assert.deepEqual(contents(await decrypt("", `1@192.0.2.1 des-cbc-hmac96:${KEY}`)), []);
  const opened = contents(await decrypt("", `${ENTRIES[0]},aes256-cbc-hmac96:${KEY}`));
  assert.equal(opened.filter((text) => text === INNER).length, 3);
});

Deno.test("what is decrypted has fields", async () => {
  assert.equal((await decrypt("--where ip.dst==10.0.0.2", ENTRIES.join(","))).lines.length, 9);
  const entry = `ikev2 I 0x0102030405060708 0x1112131415161718 sha1:0x00 aes128:${KEY}`;
  assert.match((await decrypt("-v", entry)).stdout, /\(v2e: len=44\n {12}\(v2IDi: len=8 fqdn:west\)\)/);
  assert.deepEqual((await decrypt("--fields frame.number --where isakmp.id.data.fqdn==west", entry)).lines, ["15"]);
  assert.doesNotMatch((await decrypt("-v", entry.replace(" I ", " R "))).stdout, /west/);
});

Deno.test("a bad entry is named by its place, and never quoted", async () => {
  using folder = new Folder();
  const loop = folder.write("loop", new Uint8Array());
  Deno.writeTextFileSync(loop, `# itself\nfile ${loop}`);
  const complaints = [
    ["hunter2:hunter2", /entry 1: unknown algorithm/],
    ["none,hunter2", /entry 2: the secret is too short: des needs 8 bytes/],
    ["3des:0xhunter2", /pairs of hexadecimal digits/],
    ["hunter2@192.0.2.2 none", /SPI/],
    ["1@hunter2 none", /neither IPv4 nor IPv6/],
    ["1 des:hunter2", /expected 'SPI@ADDRESS/],
    ["rc3-cbc:hunter2", /RC3/],
    ["ikev2 I hunter2", /expected 'ikev2/],
    [`file ${loop}`, /loop, line 2: secrets files name each other/],
    [`file ${loop}.absent`, /absent: No such file/],
  ] as const;
  for (const [entry, complaint] of complaints) {
    const { code, stdout, stderr } = await decrypt("", entry);
    assert.deepEqual([code, stdout], [1, ""]);
    assert.match(stderr, complaint);
    assert.doesNotMatch(stderr, /hunter2/);
  }
});

Deno.test("without libcrypto, the message says what to install", () => {
  assert.throws(() => openLibcrypto({}, ["libabsent.so"]), /need OpenSSL's libcrypto: install/);
});

Deno.test("native ciphers still work once the FFI permission is revoked", async () => {
  const from = (path) => JSON.stringify(new URL(`../../src/${path}`, import.meta.url).href);
  const script = `
    const { secrets } = await (await import(${from("cli/secrets.ts")})).Keyring.load(["blowfish:0x0000000000000000"]);
    const { decryptorFor } = await import(${from("protocols/security/ciphers.ts")});
    Deno.permissions.revokeSync({ name: "ffi" });
    console.log(decryptorFor(secrets.get("esp"))(new Uint8Array(8), Uint8Array.fromHex("4ef997456198dd78")).toHex());`;
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script] }).output();
  assert.equal(new TextDecoder().decode(stdout), "0000000000000000\n");
});
