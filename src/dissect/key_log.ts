/** The secrets of TLS and QUIC connections, from key logs in the `SSLKEYLOGFILE` format: RFC 9850. */

import { BoundedMap } from "./state.ts";

/** The secrets that protect traffic. Lines with any other label are passed over. */
const LABELS = [
  "CLIENT_RANDOM",
  "CLIENT_EARLY_TRAFFIC_SECRET",
  "CLIENT_HANDSHAKE_TRAFFIC_SECRET",
  "SERVER_HANDSHAKE_TRAFFIC_SECRET",
  "CLIENT_TRAFFIC_SECRET_0",
  "SERVER_TRAFFIC_SECRET_0",
] as const;
export type SecretLabel = typeof LABELS[number];

const MAX_LOGGED_CONNECTIONS = 500_000;
/** How long a live run waits for a secret, from the capture of the client's hello. */
export const KEY_WAIT_SECONDS = 3;

const ENTRY = /^(\w+)\s+([\da-f]+)\s+([\da-f]+)$/i;
/** OpenSSL's old form for a session, which has no client random to be found by. */
const SESSION_ENTRY = /^RSA Session-ID:/;
/** In hexadecimal digits. A secret of TLS 1.3 is as long as a SHA-256 or a SHA-384 hash. */
const RANDOM_DIGITS = 64, MASTER_SECRET_DIGITS = [96], TRAFFIC_SECRET_DIGITS = [64, 96];

/** What became of an encrypted connection. */
export type Decryption =
  | "decrypted"
  | "no key"
  | "wrong key"
  | "handshake not captured"
  | "records not captured whole"
  | "unsupported cipher";

/** A protocol finds the run's secrets in `out.options.keyLog`. Every connection is known by its client's random. */
export class KeyLog {
  /** How many connections came to each end. A protocol counts each of its connections once, with `count`. */
  readonly outcomes: Map<Decryption, number> = new Map();
  /** The number of the one TCP connection that the run is about, if it follows one. */
  onlyCounted: number | undefined;
  /** How many connections' secrets gave way to later ones. */
  forgotten = 0;
  /** Whether the run was given a key log, even an empty one. Until then, nothing need be kept for decryption. */
  isInUse = false;
  /** Secrets in the order of the labels. They and the randoms are in Base64, which takes less room than an array. */
  readonly #connections = new BoundedMap<string, (string | undefined)[]>(MAX_LOGGED_CONNECTIONS);
  readonly #short = new Uint8Array(32);
  readonly #long = new Uint8Array(48);

  /** Takes whole lines, and passes over those that are malformed. */
  addText(text: Uint8Array): void {
    this.isInUse = true;
    for (const line of new TextDecoder().decode(text).split(/[\r\n\0]/)) this.addLine(line);
  }

  /** Says what kind of line it was. */
  addLine(line: string): "secret" | "other" | "malformed" {
    const text = line.replace(/#.*/s, "").trim(), [, name, random, secret] = ENTRY.exec(text) ?? [];
    if (name === undefined) return text === "" || SESSION_ENTRY.test(text) ? "other" : "malformed";
    const label = LABELS.find((label) => label === name.toUpperCase());
    if (label === undefined) return "other";
    const lengths = label === "CLIENT_RANDOM" ? MASTER_SECRET_DIGITS : TRAFFIC_SECRET_DIGITS;
    if (random.length !== RANDOM_DIGITS || !lengths.includes(secret.length)) return "malformed";
    this.#store(this.#base64Of(random), LABELS.indexOf(label), this.#base64Of(secret));
    return "secret";
  }

  /** A secret that is missing now may be there later, while a live run reads a log that grows. */
  get(clientRandom: Uint8Array, label: SecretLabel): Uint8Array | undefined {
    const secret = this.#connections.get(clientRandom.toBase64())?.[LABELS.indexOf(label)];
    return secret === undefined ? undefined : Uint8Array.fromBase64(secret);
  }

  /** Whether it has the secrets of the application's data, in both directions. */
  covers(clientRandom: Uint8Array): boolean {
    const has = (label: SecretLabel) => this.get(clientRandom, label) !== undefined;
    return has("CLIENT_RANDOM") || (has("CLIENT_TRAFFIC_SECRET_0") && has("SERVER_TRAFFIC_SECRET_0"));
  }

  /** One connection's secrets, as lines of a key log. */
  textOf(clientRandom: Uint8Array): string {
    return LABELS.map((label) => {
      const secret = this.get(clientRandom, label);
      return secret === undefined ? "" : `${label} ${clientRandom.toHex()} ${secret.toHex()}\n`;
    }).join("");
  }

  /** Over TCP, `connection` is its `tcp.stream`. */
  count(outcome: Decryption, connection?: number): void {
    if (this.onlyCounted !== undefined && connection !== this.onlyCounted) return;
    this.outcomes.set(outcome, (this.outcomes.get(outcome) ?? 0) + 1);
  }

  /** Says how many connections were not decrypted, and why. */
  warnings(): string[] {
    const { outcomes, forgotten } = this, failures = [...outcomes].filter(([end]) => end !== "decrypted");
    const sum = (counts: Iterable<[string, number]>) => [...counts].reduce((total, [, count]) => total + count, 0);
    const reasons = failures.sort(([, left], [, right]) => right - left).map(([end, count]) => `${end}: ${count}`);
    return [
      forgotten > 0 &&
      `a key log may hold ${MAX_LOGGED_CONNECTIONS} connections, so the first ${forgotten} were forgotten`,
      failures.length > 0 &&
      `encrypted connections not decrypted: ${sum(failures)} of ${sum(outcomes)} (${reasons.join(", ")})`,
    ].filter((warning) => warning !== false);
  }

  #store(random: string, index: number, secret: string): void {
    let secrets = this.#connections.get(random);
    if (secrets === undefined) {
      if (this.#connections.size === MAX_LOGGED_CONNECTIONS) this.forgotten++;
      this.#connections.set(random, secrets = new Array(LABELS.length));
    }
    // A long secret in a half-written line can pass for a short one, which must not replace the whole.
    if (secret.length >= (secrets[index]?.length ?? 0)) secrets[index] = secret;
  }

  /** A log may have millions of lines, and making an array costs more than all the rest of one. */
  #base64Of(digits: string): string {
    const bytes = digits.length === RANDOM_DIGITS ? this.#short : this.#long;
    bytes.setFromHex(digits);
    return bytes.toBase64();
  }
}
