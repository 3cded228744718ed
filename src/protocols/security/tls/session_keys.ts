/** Finds the keys of one connection in the key log, by what its hellos say. */

import { BoundedMap, type Decryption, type KeyLog, type SecretLabel } from "../../../dissect/mod.ts";
import { TLS_12_SUITES, TLS_13_SUITES } from "./cipher_suites.ts";
import type { Hello } from "./hello.ts";
import { HASH_LENGTHS } from "./key_schedule.ts";
import { Extension, Version } from "./names.ts";
import type { Epoch } from "./record_opener.ts";
import { type RecordKeys, tls12Keys, tls13Keys } from "./record_protection.ts";

const MAX_SESSIONS = 1 << 16;
/** A ticket may be long. Its last bytes are its MAC, which tells it from all others. */
const TICKET_END = -32;

/** Some programs log only the first connection of a session. This has its client's random, by session ID or ticket. */
export class Sessions extends BoundedMap<string, Uint8Array> {
  constructor() {
    super(MAX_SESSIONS);
  }
}

/** The keys of one handshake. A renegotiation has its own. */
export class SessionKeys {
  readonly #clientRandom: Uint8Array;
  #server: { random: Uint8Array; version: number; suite: number; encryptsThenMacs: boolean } | undefined;
  #isSupported = true;
  /** The client's random in the connection that began the session, if this one resumes it. */
  #original: Uint8Array | undefined;
  /** What the session may be resumed by. */
  readonly #names: string[] = [];

  constructor(private readonly keyLog: KeyLog, private readonly sessions: Sessions, hello: Hello) {
    this.#clientRandom = hello.random!.slice();
    for (const name of [hello.ticket, hello.sessionId]) this.#original ??= name && sessions.get(nameOf(name));
  }

  /** Why no key can be had, even with the secret. */
  get obstacle(): Decryption | undefined {
    if (!this.#isSupported) return "unsupported cipher";
    const needsHello = this.#server === undefined && this.keyLog.get(this.#clientRandom, "CLIENT_RANDOM");
    return needsHello ? "handshake not captured" : undefined;
  }

  takeServerHello({ random, versions: [version], suites: [suite], extensions, sessionId, isCompressed }: Hello): void {
    const encryptsThenMacs = extensions.includes(Extension.ENCRYPT_THEN_MAC);
    this.#server = { random: random!.slice(), version, suite, encryptsThenMacs };
    this.#isSupported = version > Version.SSL_3 && version <= Version.TLS_1_3 && !isCompressed &&
      (version === Version.TLS_1_3 ? TLS_13_SUITES : TLS_12_SUITES).has(suite);
    if (sessionId) this.nameSession(sessionId);
  }

  /** Called when the server has not resumed the session that the client offered. */
  beginSession(): void {
    this.#original = undefined;
  }

  nameSession(idOrTicket: Uint8Array): void {
    if (this.#names.length < 2) this.#names.push(nameOf(idOrTicket));
  }

  /** The epoch that a Change Cipher Spec begins, before TLS 1.3. */
  tls12Epochs(isClient: boolean): Epoch[] {
    const server = this.#server, suite = server && this.#isSupported && TLS_12_SUITES.get(server.suite);
    if (!suite) return [];
    const { keyLog } = this, clientRandom = this.#clientRandom, original = this.#original ?? clientRandom;
    for (const name of this.#names) this.sessions.set(name, original);
    const agreement = { ...server, suite, clientRandom, serverRandom: server.random };
    return [epoch("data", () => {
      const secret = keyLog.get(clientRandom, "CLIENT_RANDOM") ?? keyLog.get(original, "CLIENT_RANDOM");
      return secret ? [tls12Keys(agreement, secret, isClient)] : [];
    })];
  }

  /** Early data comes before the server has named the cipher, and its hello may be lost, so any may have to be tried. */
  tls13Epochs(isClient: boolean, hasEarlyData: boolean): Epoch[] {
    const side = isClient ? "CLIENT" : "SERVER";
    const keysOf = (label: SecretLabel) => () => {
      const secret = this.keyLog.get(this.#clientRandom, label), chosen = this.#server?.suite;
      if (secret === undefined) return [];
      const possible = [...TLS_13_SUITES].filter(([number]) => number === (chosen ?? number)).map(([, suite]) => suite);
      return possible.filter(({ hash }) => HASH_LENGTHS[hash] === secret.length).map((suite) =>
        tls13Keys(suite, secret)
      );
    };
    return [
      ...isClient && hasEarlyData ? [epoch("early data", keysOf("CLIENT_EARLY_TRAFFIC_SECRET"))] : [],
      epoch("handshake", keysOf(`${side}_HANDSHAKE_TRAFFIC_SECRET`)),
      epoch("data", keysOf(`${side}_TRAFFIC_SECRET_0`)),
    ];
  }
}

/** The keys are derived once, as soon as the log has the secret. */
function epoch(carries: Epoch["carries"], derive: () => readonly RecordKeys[]): Epoch {
  let keys: readonly RecordKeys[] = [];
  return { carries, keys: () => keys.length > 0 ? keys : keys = derive() };
}

function nameOf(idOrTicket: Uint8Array): string {
  return idOrTicket.subarray(TICKET_END).toBase64();
}
