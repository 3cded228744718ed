/** What the TLS handshake of a connection has agreed, and its request record: RFC 9001 section 4. */

import { valueNames } from "../../../dissect/mod.ts";
import type { Request, Stream } from "../../../streams/mod.ts";
import { exportCertificates, type HandshakeMessage } from "../tls/handshake.ts";
import { isRetryRequest } from "../tls/hello.ts";
import { ALERT_NAMES, CLIENT_HELLO, Extension, Handshake as Type, SERVER_HELLO } from "../tls/names.ts";

const FIRST_ALERT = 0x100, LAST_ALERT = 0x1ff;
/** RFC 9000 section 20.1 and RFC 9368. */
// deno-fmt-ignore
const ERRORS = valueNames({
  0: "NO_ERROR", 1: "INTERNAL_ERROR", 2: "CONNECTION_REFUSED", 3: "FLOW_CONTROL_ERROR", 4: "STREAM_LIMIT_ERROR",
  5: "STREAM_STATE_ERROR", 6: "FINAL_SIZE_ERROR", 7: "FRAME_ENCODING_ERROR", 8: "TRANSPORT_PARAMETER_ERROR",
  9: "CONNECTION_ID_LIMIT_ERROR", 10: "PROTOCOL_VIOLATION", 11: "INVALID_TOKEN", 12: "APPLICATION_ERROR",
  13: "CRYPTO_BUFFER_EXCEEDED", 14: "KEY_UPDATE_ERROR", 15: "AEAD_LIMIT_REACHED", 16: "NO_VIABLE_PATH",
  17: "VERSION_NEGOTIATION_ERROR",
}, (code) => `0x${code.toString(16)}`);
const APPLICATION_ERROR = 12;
export const VERSION_NEGOTIATION_ERROR = 17;

export class Handshake {
  /** The client's random. */
  random: Uint8Array | undefined;
  suite: number | undefined;
  /** From ALPN: those offered, and then the one chosen. */
  protocols: readonly string[] = [];
  /** Whether the server has been heard to choose the protocol, and to take or refuse early data. */
  isAgreed = false;
  refusesEarlyData = false;
  /** The client then hears only later whether its certificate will do. */
  #asksForCertificate = false;
  #hasServerFinished = false;
  readonly #request: Request;

  /** `id` tells it from other handshakes between the same ports. */
  constructor(stream: Stream, private readonly id: number) {
    this.#request = stream.ask({ protocol: "tls", operation: "HANDSHAKE" }, id);
  }

  get isOver(): boolean {
    return this.#request.status !== undefined;
  }

  /** Counts a datagram toward the record. The client's later ones do not count, since they follow the answer. */
  count(stream: Stream, isClient: boolean): void {
    if (this.isOver) return;
    if (!isClient) stream.answer(this.id);
    else if (this.random === undefined) stream.extend(this.#request);
  }

  takeMessage(message: HandshakeMessage, stream: Stream, isClient: boolean): void {
    const { type, hello } = message;
    exportCertificates(message, stream);
    if (type === CLIENT_HELLO) {
      this.random = hello!.random?.slice();
      this.protocols = hello!.protocols;
      this.#request.target = this.#request.host = hello!.serverName;
    } else if (type === SERVER_HELLO) {
      this.suite = hello!.suites[0];
      this.#request.version = "1.3";
      this.refusesEarlyData ||= isRetryRequest(hello!);
    } else if (type === Type.ENCRYPTED_EXTENSIONS) {
      this.isAgreed = true;
      this.protocols = hello!.protocols;
      this.refusesEarlyData ||= !hello!.extensions.includes(Extension.EARLY_DATA);
    } else if (type === Type.CERTIFICATE_REQUEST) this.#asksForCertificate = true;
    else if (type === Type.FINISHED && !isClient) this.#hasServerFinished = true;
    else if (type === Type.FINISHED) {
      // A client finishes only after the server has.
      if (!this.#hasServerFinished) this.#request.markPartial();
      this.finishClient();
    }
  }

  markPartial(): void {
    this.#request.markPartial();
  }

  /** Called at the client's Finished, or at a packet with a short header, which it can send only after that. */
  finishClient(): void {
    if (!this.#asksForCertificate) this.succeed();
  }

  succeed(): void {
    if (this.isOver) return;
    // The capture lacks the server's hello.
    if (this.suite === undefined) this.#request.markPartial();
    this.#request.succeed().finish();
  }

  fail(code: number = APPLICATION_ERROR, error: string): void {
    const isAlert = code >= FIRST_ALERT && code <= LAST_ALERT;
    if (!this.isOver) {
      this.#request.fail(isAlert ? ALERT_NAMES.name(code - FIRST_ALERT) : ERRORS.name(code), error).finish();
    }
  }
}
