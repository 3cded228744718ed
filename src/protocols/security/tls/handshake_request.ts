/** The request record of a handshake: the client's hello asks, and the server's part of the handshake answers. */

import type { Request, Stream } from "../../../streams/mod.ts";
import { TAG_LENGTH } from "./aead.ts";
import type { HandshakeMessage } from "./handshake.ts";
import { isRetryRequest } from "./hello.ts";
import {
  ALERT_NAMES,
  CLIENT_HELLO,
  CLOSE_NOTIFY,
  ContentType,
  Extension,
  Handshake,
  SERVER_HELLO,
  Version,
  VERSION_NAMES,
} from "./names.ts";
import { ALERT_LENGTH } from "./record.ts";

/** The request has an id, so that it stays paired across gaps. */
const ID = 0;
const FATAL = 2;
/** An alert in TLS 1.3, with its content type and tag. No Finished is as short. */
const SEALED_ALERT_LENGTH = ALERT_LENGTH + 1 + TAG_LENGTH;

export class HandshakeRequest {
  readonly #request: Request;
  #hasHello = false;
  /** A server may answer early data, and close, before the client has finished. */
  #hasEarlyData = false;
  #version: number | undefined;
  /** In TLS 1.3 the client finishes first, and only then hears whether its certificate will do. */
  #asksForCertificate = false;
  readonly #hasFinished = { client: false, server: false };

  constructor(stream: Stream) {
    this.#request = stream.ask({ operation: "HANDSHAKE" }, ID);
  }

  get isOver(): boolean {
    return this.#request.status !== undefined;
  }

  /** Counts a record toward the request. The client's later ones do not count, since they follow the answer. */
  count(stream: Stream): void {
    if (this.isOver) return;
    if (!stream.isClient) stream.answer(ID);
    else if (!this.#hasHello) stream.extend(this.#request);
  }

  takeMessage({ type, hello }: HandshakeMessage, stream: Stream): void {
    if (this.isOver) return;
    if (type === CLIENT_HELLO) {
      this.#hasHello = true;
      this.#hasEarlyData = hello!.extensions.includes(Extension.EARLY_DATA);
      this.#request.target = hello!.serverName;
      this.#request.host = stream.host;
    } else if (type === SERVER_HELLO && !isRetryRequest(hello!) && hello!.versions.length > 0) {
      this.#version = hello!.versions[0];
      this.#request.version = VERSION_NAMES.name(this.#version).replace("TLS ", "");
    } else if (type === Handshake.CERTIFICATE_REQUEST) this.#asksForCertificate = this.#version === Version.TLS_1_3;
    else if (type === Handshake.FINISHED) this.#finishSide(stream);
    else if (type === Handshake.NEW_SESSION_TICKET && this.#version === Version.TLS_1_3) this.#succeed();
  }

  /** Makes what it can of a record that is not decrypted. */
  takeSealed(type: number, length: number, stream: Stream): void {
    this.count(stream);
    const isTls13 = this.#version === Version.TLS_1_3;
    const isAlert = isTls13 ? length === SEALED_ALERT_LENGTH : type === ContentType.ALERT;
    if (isAlert && (stream.isClient || !this.#hasEarlyData)) this.#fail("encrypted_alert");
    else if (type === ContentType.HANDSHAKE) this.#finishSide(stream);
    else if (this.#version !== undefined && (stream.isClient || !isTls13)) this.#succeed();
  }

  /** A side may close in good order once its own part is finished. */
  takeAlert(level: number, description: number, { isClient }: Stream): void {
    const { client, server } = this.#hasFinished;
    if (description === CLOSE_NOTIFY && server && (client || (!isClient && this.#hasEarlyData))) this.#succeed();
    else if (description === CLOSE_NOTIFY ? !(isClient ? client : server) : level === FATAL) {
      this.#fail(ALERT_NAMES.name(description), `alert from the ${isClient ? "client" : "server"}`);
    }
  }

  /**
   * Called for the application's data. A client's may be early, and a server's may come before the client has finished.
   */
  takeData({ isClient }: Stream): void {
    if (!isClient && this.#hasFinished.client) this.#succeed();
  }

  /** A server that had the client's certificate and closes without an alert has taken it. */
  end(): void {
    if (this.#hasFinished.client && this.#hasFinished.server) this.#succeed();
  }

  #succeed(): void {
    if (!this.isOver) this.#request.succeed().finish();
  }

  #finishSide({ isClient }: Stream): void {
    this.#hasFinished[isClient ? "client" : "server"] = true;
    if (!this.#asksForCertificate) this.end();
  }

  #fail(status: string, error?: string): void {
    if (!this.isOver) this.#request.fail(status, error).finish();
  }
}
