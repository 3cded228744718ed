import type { ExpiryReason } from "../../connections/limits.ts";
import type { AnalysisOptions } from "../functions/options.ts";

/** One end of a connection, and what it sent. */
export interface ConnectionSide {
  /** Its IP address. */
  readonly address: string;
  /** Its port. */
  readonly port: number;
  /** The bytes that it sent, in order. The chunks are the reader's to keep, and on UDP each is one datagram. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Why it sends no more: it closed, either end reset, or the connection expired. It is set before `readable` ends. */
  readonly ended: "closed" | "reset" | ExpiryReason | undefined;
}

/** A connection of a capture. */
export interface CapturedConnection {
  /** Its `tcp.stream` or `udp.stream`. */
  readonly stream: number;
  /** Whether the capture has TCP's opening. If not, bytes may have come before the first that it has. */
  readonly hasOpening: boolean;
  /** Whoever began it, or else sent its first packet in the capture. */
  readonly client: ConnectionSide;
  /** The other end. */
  readonly server: ConnectionSide;
}

/** Bytes of one side that the capture lacks. */
export interface Gap {
  /** The connection's `tcp.stream` or `udp.stream`. */
  readonly stream: number;
  /** Who sent them. */
  readonly from: "client" | "server";
  /** Where they begin among that side's bytes, counting earlier gaps whose length is known. */
  readonly offset: number;
  /** How many they are. In the plain text of TLS that may be unknown. */
  readonly length: number | undefined;
}

/** How {@link connections} reads. A connection is given, whole, once any of its packets passes `where`. */
export interface ConnectionOptions extends AnalysisOptions {
  /** Which connections, as in `--follow`. With "tls", their plain text. The default is "tcp". */
  readonly protocol?: "tcp" | "udp" | "tls";
  /**
   * Called for each gap as its side's reader comes to it, and the stream goes on.
   * Without this, a gap is a {@link GapError}.
   */
  readonly onGap?: (gap: Gap) => void;
  /** The most memory for bytes that nobody has read yet. The default is 256 MiB. */
  readonly bufferBytes?: number;
  /**
   * When `bufferBytes` is used up, how many seconds the capture waits for a side's reader to take anything. The default
   * is 10.
   */
  readonly stallSeconds?: number;
}

/**
 * The capture lacks the next bytes of a side. Its reader has had all that came before them.
 *
 * ```ts
 * import { connections, GapError } from "@wiredump/wiredump";
 *
 * for await (const { server } of connections("testdata/sample.pcap")) {
 *   await server.readable.pipeTo(new WritableStream()).catch((error) => {
 *     if (!(error instanceof GapError)) throw error;
 *     console.log(error.gap.offset, error.gap.length);
 *   });
 * }
 * ```
 */
export class GapError extends Error {
  /** Always "GapError". */
  override readonly name = "GapError";
  /** What is missing. */
  readonly gap: Gap;

  /** Says what is missing, and how to read on. */
  constructor(gap: Gap) {
    const { stream, from, offset, length } = gap, place = `from the ${from} of stream ${stream}, at offset ${offset}`;
    super(`${length ?? "some"} bytes ${place}, are not in the capture; to read past gaps, give the option onGap`);
    this.gap = gap;
  }
}
