import type { StreamLimits } from "../../connections/limits.ts";
import type { Plugin } from "../../plugins/definition.ts";
import { checkChoice } from "../choices.ts";

/** A key log in the `SSLKEYLOGFILE` format: its path, its `file:` URL, its bytes or its text. */
export type KeyLogInput = string | URL | Uint8Array;

/** How payloads are read. */
export interface DecodingOptions {
  /** Protocols of your own, as `--plugin` loads them. */
  readonly protocols?: readonly Plugin[];
  /** Decrypts TLS and QUIC, as `--keylog` does. */
  readonly keyLog?: KeyLogInput | readonly KeyLogInput[];
  /** Reads every payload as this protocol, as `-T` does: `"rtp"`, `"vxlan"`. */
  readonly packetType?: string;
  /**
   * Called for whatever makes the results less than complete: a limit that was reached, connections that were not
   * decrypted, an error in a plugin. The default is `console.warn`. Throw from it to make that a failure. A {@link
   * Dissector} has no end, so it tells only of a flawed key log and of each plugin's first error; see its `warnings`.
   */
  readonly onWarning?: (message: string) => void;
}

/** What {@link requests}, {@link flows} and {@link connections} all take. */
export interface AnalysisOptions extends DecodingOptions, StreamLimits {
  /** Selects results by an expression of the `--where` language. It keeps no packet from the streams. */
  readonly where?: string;
  /** A capture filter. What it rejects is never seen. */
  readonly filter?: string;
  /** Gives ports to protocols, as `--decode-as` does: `{ "tcp:7000": "redis" }`. */
  readonly decodeAs?: Readonly<Record<`${"tcp" | "udp"}:${number}`, string>>;
  /** Keeps apart connections that differ only in these tags, as `--separate` does. */
  readonly separate?: readonly ("vlan" | "vni")[];
}

// deno-fmt-ignore
const KEYS: readonly (keyof AnalysisOptions)[] = [
  "protocols", "keyLog", "packetType", "onWarning", "where", "filter", "decodeAs", "separate",
  "tcpIdleSeconds", "idleSeconds", "maxStreams", "fragmentBytes", "reassemblyBytes",
];

export function checkOptions(options: AnalysisOptions, ownKeys: readonly string[]): void {
  if (typeof options !== "object") throw new TypeError(`the options must be an object, such as { where: "..." }`);
  for (const key of Object.keys(options)) checkChoice("option", key, [...KEYS, ...ownKeys]);
  for (const tag of options.separate ?? []) checkChoice("tag", tag, ["vlan", "vni"]);
}
