/** Decrypts one connection, and hands its plain text and the gaps in that to the protocol inside. */

import type { Bytes, Decryption, KeyLog } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import type { HandshakeMessage } from "./handshake.ts";
import { type Hello, isRetryRequest, vector } from "./hello.ts";
import { CLIENT_HELLO, ContentType, Extension, Handshake, SERVER_HELLO, Version } from "./names.ts";
import { RECORD_HEADER_LENGTH } from "./record.ts";
import { RecordOpener } from "./record_opener.ts";
import type { Plaintext } from "./record_protection.ts";
import { SessionKeys, type Sessions } from "./session_keys.ts";

const TICKET_LIFETIME_LENGTH = 4;

class Side {
  readonly opener = new RecordOpener();
  /** Why its last protected record could not be decrypted. */
  failure: Decryption | undefined;
  hasOpened = false;
  /** Whether the protocol inside has heard of a gap since the last plain text. */
  isInGap = false;
}

export class Decryptor {
  readonly #client = new Side();
  readonly #server = new Side();
  #keys: SessionKeys | undefined;
  #isTls13 = true;
  #earlyData: "offered" | "refused" | undefined;

  constructor(private readonly keyLog: KeyLog, private readonly sessions: Sessions) {}

  canOpen(stream: Stream): boolean {
    return this.#sideOf(stream).opener.canOpen;
  }

  /** Takes a protected record, which may be its header alone. Gives its content, if that can be had. */
  open(record: Bytes, stream: Stream): Plaintext | undefined {
    const side = this.#sideOf(stream), { opener } = side, length = record.u16(3);
    const canOpen = opener.canOpen, isWhole = record.captured === RECORD_HEADER_LENGTH + length;
    const plaintext = canOpen && isWhole ? opener.open(record.capturedBytes()) : void opener.miss();
    if (plaintext === undefined) {
      side.failure = this.#explain(side, canOpen && !isWhole);
      if (record.u8(0) === ContentType.APPLICATION_DATA) this.#deliverGap(stream, length - (opener.overhead ?? NaN));
      return undefined;
    }
    if (opener.skippedData && !side.isInGap) this.#deliverGap(stream, NaN);
    side.failure = undefined;
    side.hasOpened = true;
    side.isInGap = false;
    return plaintext;
  }

  deliver(data: Bytes, stream: Stream): void {
    if (!this.#isRefused(stream)) stream.deliver(data);
  }

  /** Follows the handshake, which says when the keys change. */
  follow({ type, body, hello }: HandshakeMessage, stream: Stream): void {
    const { opener } = this.#sideOf(stream);
    if (type === CLIENT_HELLO) this.#takeClientHello(hello!);
    else if (type === SERVER_HELLO) this.#takeServerHello(hello!, stream);
    else if (type === Handshake.SERVER_HELLO_DONE) this.#keys?.beginSession();
    else if (!this.#isTls13) {
      const ticket = type === Handshake.NEW_SESSION_TICKET ? vector(body, TICKET_LIFETIME_LENGTH, 2) : undefined;
      if (ticket?.length) this.#keys?.nameSession(ticket.capturedBytes());
    } else if (type === Handshake.ENCRYPTED_EXTENSIONS) {
      if (!hello!.extensions.includes(Extension.EARLY_DATA)) this.#refuseEarlyData(stream);
    } else if (type === Handshake.END_OF_EARLY_DATA || type === Handshake.KEY_UPDATE) opener.advance();
    else if (type === Handshake.FINISHED && opener.isProven && opener.carries === "handshake") opener.advance();
  }

  /** Called at a Change Cipher Spec, which in TLS 1.3 means nothing. */
  changeCipher(stream: Stream): void {
    if (!this.#isTls13) this.#sideOf(stream).opener.begin(this.#keys?.tls12Epochs(stream.isClient) ?? []);
  }

  /** Called when an unknown number of records are lost. */
  lose(stream: Stream): void {
    this.#sideOf(stream).opener.lose();
    this.#deliverGap(stream, NaN);
  }

  /** Counts what became of the connection, if anything in it was encrypted. */
  finish({ number }: Stream): void {
    const client = this.#client, server = this.#server;
    const outcome = client.failure ?? server.failure ??
      (client.hasOpened || server.hasOpened ? "decrypted" : undefined);
    if (outcome !== undefined) this.keyLog.count(outcome, number);
  }

  #sideOf({ isClient }: Stream): Side {
    return isClient ? this.#client : this.#server;
  }

  #takeClientHello(hello: Hello): void {
    // The hello that follows a retry request has the random of the first.
    if (hello.random === undefined || (this.#keys !== undefined && this.#isTls13)) return;
    this.#keys = new SessionKeys(this.keyLog, this.sessions, hello);
    if (!this.#isTls13) return;
    const hasEarlyData = hello.extensions.includes(Extension.EARLY_DATA);
    if (hasEarlyData) this.#earlyData = "offered";
    this.#client.opener.begin(this.#keys.tls13Epochs(true, hasEarlyData));
    this.#server.opener.begin(this.#keys.tls13Epochs(false, hasEarlyData));
  }

  #takeServerHello(hello: Hello, stream: Stream): void {
    if (hello.suites.length === 0) return;
    this.#keys?.takeServerHello(hello);
    if (isRetryRequest(hello)) this.#refuseEarlyData(stream);
    if (!this.#isTls13 || hello.versions[0] === Version.TLS_1_3) return;
    this.#isTls13 = false;
    for (const { opener } of [this.#client, this.#server]) opener.begin([]);
  }

  /** The server never reads it, and the client sends it again. */
  #refuseEarlyData(stream: Stream): void {
    if (this.#earlyData !== "offered") return;
    this.#earlyData = "refused";
    stream.retract();
  }

  /** Whether this side is still sending early data that the server has refused. */
  #isRefused(stream: Stream): boolean {
    return this.#earlyData === "refused" && this.#sideOf(stream).opener.carries === "early data";
  }

  /** The length is not a number where it is unknown. */
  #deliverGap(stream: Stream, length: number): void {
    const side = this.#sideOf(stream);
    // Once the client has finished, the server's records are data, even if the end of its handshake was not read.
    const isPastHandshake = (side.opener.carries ?? "handshake") !== "handshake" ||
      (this.#client.hasOpened && this.#client.opener.carries === "data" && this.#isTls13);
    if (!isPastHandshake || this.#isRefused(stream)) return;
    stream.deliverGap(length >= 0 ? length : Infinity);
    side.isInGap = true;
  }

  /** Keys that have opened a record are right, so a record that they fail on is only a gap. */
  #explain({ opener, hasOpened }: Side, isCut: boolean): Decryption | undefined {
    if (this.#keys === undefined) return "handshake not captured";
    if (opener.lacksKey) return this.#keys.obstacle ?? "no key";
    if (isCut) return hasOpened ? undefined : "records not captured whole";
    return opener.isProven ? undefined : "wrong key";
  }
}
