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
  #isOver = false;
  /** Whether either side has lost records. */
  #hasGap = false;
  #hasHello = false;
  /** A server may answer early data, and close, before the client has finished. */
  #hasEarlyData = false;
  #version: number | undefined;
  /** In TLS 1.3 the client finishes first, and only then hears whether its certificate will do. */
  #asksForCertificate = false;
  readonly #hasFinished = { client: false, server: false };

  constructor(stream: Stream) {
    this.#request = stream.ask({ operation: "HANDSHAKE", isAnsweredInParts: true }, ID);
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  /** Hears that a record of either side is lost or cut. */
  lose(): void {
    this.#hasGap = true;
  }

  /** Counts a record toward the request. The client's later ones do not count, since they follow the answer. */
  count(stream: Stream): void {
    if (this.isOver) return;
    this.#hasGap ||= this.#version !== undefined && stream.hasReadAhead;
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
    // Only early data is sealed before the other side's hello has been read, which a capture of one side lacks.
    this.#hasGap ||= type !== ContentType.APPLICATION_DATA && stream.hasReadAhead;
    const isTls13 = this.#version === Version.TLS_1_3;
    const isAlert = isTls13 ? length === SEALED_ALERT_LENGTH : type === ContentType.ALERT;
    if (isAlert && (stream.isClient || !this.#hasEarlyData)) this.#close("encrypted_alert");
    else if (type === ContentType.HANDSHAKE) this.#finishSide(stream);
    else if (this.#version !== undefined && (stream.isClient || !isTls13)) this.#succeed();
  }

  /** A side may close in good order once its own part is finished. */
  takeAlert(level: number, description: number, { isClient }: Stream): void {
    const { client, server } = this.#hasFinished;
    const name = ALERT_NAMES.name(description), error = `alert from the ${isClient ? "client" : "server"}`;
    if (description === CLOSE_NOTIFY && server && (client || (!isClient && this.#hasEarlyData))) this.#succeed();
    else if (description === CLOSE_NOTIFY && !(isClient ? client : server)) this.#close(name, error);
    else if (description !== CLOSE_NOTIFY && level === FATAL) this.#finish((request) => request.fail(name, error));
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
    this.#finish((request) => request.succeed());
  }

  #finishSide({ isClient }: Stream): void {
    this.#hasFinished[isClient ? "client" : "server"] = true;
    if (!this.#asksForCertificate) this.end();
  }

  /** An alert that may be an orderly close is a failure only if the handshake cannot have finished among lost records. */
  #close(status: string, error?: string): void {
    this.#finish((request) =>
      this.#hasGap || request.mayLackPart ? request.markPartial() : request.fail(status, error)
    );
  }

  #finish(conclude: (request: Request) => Request): void {
    if (this.#isOver) return;
    this.#isOver = true;
    conclude(this.#hasGap ? this.#request.markPartial() : this.#request).finish();
  }
}
