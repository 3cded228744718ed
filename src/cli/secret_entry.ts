/** Parses one entry of `-E`. Any word of it may be a misplaced key, so no message here quotes one. */

import { Bytes } from "../dissect/bytes.ts";
import { ANY_ESP, type CipherName, espSelector, ikeSelector, type Secret } from "../dissect/secrets.ts";
import { CIPHERS } from "../protocols/security/ciphers.ts";
import { IPV4_OCTETS, parseIpv6, parseOctets } from "../text/addresses.ts";

/** The manual's names and OpenSSL's, without `-cbc`. */
const CIPHER_NAMES = new Map<string, CipherName>([
  ...(Object.keys(CIPHERS) as CipherName[]).map((name) => [name, name] as const),
  ["null", "none"],
  ["des3", "3des"],
  ["des-ede3", "3des"],
  ["bf", "blowfish"],
  ["cast", "cast128"],
  ["cast5", "cast128"],
  ["aes-128", "aes128"],
  ["aes-192", "aes192"],
  ["aes-256", "aes256"],
]);
const DEFAULT_ALGORITHM = "des-cbc";
const HMAC_96_LENGTH = 12;
/** The length of IKE's integrity check for each hash: RFC 2403, 2404 and 4868. */
const CHECK_LENGTHS = new Map([["md5", 12], ["sha1", 12], ["sha256", 16], ["sha384", 24], ["sha512", 32]]);
const MAX_SPI = 0xffffffff;

const ESP = /^([^\s:@]*)@(\S*)\s*(.*)$/;
const IKE = /^ikev2\s+([IR])\s+0x([\da-f]{16})\s+0x([\da-f]{16})\s+([^\s:]+):\S*\s+(.+)$/i;

interface ParsedSecret {
  readonly secret: Secret;
  /** Why it is probably not the key that was meant. */
  readonly doubt: string | undefined;
}

export function parseEntry(entry: string): [selector: string, secret: ParsedSecret] {
  if (/^ikev2\s/i.test(entry)) return parseIkeEntry(entry);
  const [, spi, address, secret] = ESP.exec(entry) ?? [];
  if (secret !== undefined) return [espSelector(parseSpi(spi), parseAddress(address)), parseSecret(secret)];
  if (/^[^:]*\s/.test(entry)) throw new Error("expected 'SPI@ADDRESS ALGORITHM:SECRET' or 'file NAME'");
  return [ANY_ESP, parseSecret(entry)];
}

function parseIkeEntry(entry: string): [selector: string, secret: ParsedSecret] {
  const [, role, initiator, responder, hash, secret] = IKE.exec(entry) ?? [];
  if (secret === undefined) throw new Error("expected 'ikev2 I|R 0xCOOKIE 0xCOOKIE HASH:SECRET ALGORITHM:SECRET'");
  const checkLength = CHECK_LENGTHS.get(hash.toLowerCase());
  if (checkLength === undefined) throw new Error(`unknown hash; there are ${[...CHECK_LENGTHS.keys()].join(", ")}`);
  const selector = ikeSelector(role.toUpperCase() === "I", (initiator + responder).toLowerCase());
  const parsed = parseSecret(secret);
  return [selector, { ...parsed, secret: { ...parsed.secret, checkLength } }];
}

function parseSpi(text: string): number {
  const spi = /^0[0-7]+$/.test(text) ? parseInt(text, 8) : /^(0x[\da-f]+|\d+)$/i.test(text) ? Number(text) : NaN;
  if (!(spi <= MAX_SPI)) throw new Error("the SPI is not a 32-bit number");
  return spi;
}

/** The address as a packet's would be written. */
function parseAddress(text: string): string {
  const octets = parseOctets(text), ipv6 = parseIpv6(text);
  if (octets?.length === IPV4_OCTETS) return octets.join(".");
  if (ipv6 === undefined) throw new Error("the address is neither IPv4 nor IPv6");
  return String(Bytes.of(Uint8Array.from(ipv6)).ipv6(0));
}

function parseSecret(text: string): ParsedSecret {
  const colon = text.indexOf(":"), hasAlgorithm = colon >= 0 || /^none(-hmac96)?$/i.test(text);
  const algorithm = !hasAlgorithm ? DEFAULT_ALGORITHM : text.split(":")[0].toLowerCase();
  const cipher = CIPHER_NAMES.get(algorithm.replace(/(-cbc)?(-hmac96)?$/, ""));
  if (algorithm.startsWith("rc3")) throw new Error("RC3 was never published, and no library has it");
  if (cipher === undefined) throw new Error(`unknown algorithm; there are ${Object.keys(CIPHERS).join(", ")}`);
  const written = text.slice(colon + 1), key = parseKey(written), [least, most] = CIPHERS[cipher].keySizes;
  if (key.length < least) throw new Error(`the secret is too short: ${cipher} needs ${least} bytes`);
  const checkLength = algorithm.endsWith("-hmac96") ? HMAC_96_LENGTH : 0;
  const outcomes = { opened: 0, cut: 0, misshapen: 0, garbled: 0 };
  // As in tcpdump, what is left over is ignored: the authentication key often follows.
  const secret = { cipher, key: key.slice(0, most), checkLength, outcomes };
  return { secret, doubt: most === 0 ? undefined : doubtAbout(written, least) };
}

/** Any text is a secret, as in tcpdump, so these likely mistakes get only a warning. */
function doubtAbout(written: string, keySize: number): string | undefined {
  if (/^\s/.test(written)) return "the space after the colon is taken as part of the secret; remove it";
  if (/^["'`‘“].*["'`’”]$/.test(written)) return "the quotes are taken as part of the secret; remove them";
  if (/^[\da-f]{2}([: -]?[\da-f]{2})+$/i.test(written) && written.length >= 2 * keySize) {
    return "the secret looks hexadecimal but is taken as text; write it as 0x and the digits alone";
  }
}

function parseKey(text: string): Uint8Array {
  if (!/^0x/i.test(text)) return new TextEncoder().encode(text);
  if (!/^0x([\da-f]{2})*$/i.test(text)) {
    throw new Error("a secret that begins with 0x needs pairs of hexadecimal digits");
  }
  return Uint8Array.fromHex(text.slice(2));
}
