/** Packets as tcpdump's text, for programs. */

import { DEFAULT_OPTIONS, type DissectOptions } from "../../dissect/options.ts";
import type { Tables } from "../../dissect/tables.ts";
import { scanningInterfaceNamer } from "../../names/interfaces.ts";
import { type TextOptions, TextPrinter } from "../../output/text_printer.ts";
import { TimestampStyle } from "../../output/timestamps.ts";
import type { Packet, TimestampPrecision } from "../../packet/packet.ts";
import { ALL_PROTOCOLS } from "../../protocols/mod.ts";
import { decodableNames, PACKET_TYPES } from "../../protocols/registry.ts";
import { namesByContent } from "../../plugins/add.ts";
import type { Plugin } from "../../plugins/definition.ts";
import { checkChoice } from "../choices.ts";
import { catalogueWith } from "../catalogue.ts";
import { ignoreFault } from "./reading.ts";
import { type Snapshot, Snapshots } from "./snapshot.ts";

/** tcpdump's options for text. Addresses and ports are always numbers, as with `-n`. */
export interface PrinterOptions {
  /** The time of day, which is the default, or as with `-t`, `-tt`, `-ttt`, `-tttt` and `-ttttt`. */
  readonly time?: "clock" | "none" | "epoch" | "delta" | "date" | "elapsed";
  /** `--micro`, the default, or `--nano`. */
  readonly precision?: TimestampPrecision;
  /** How many times `-v`. */
  readonly verbosity?: number;
  /** `-q`: less about each protocol. */
  readonly quiet?: boolean;
  /** `-e`: link-level headers. */
  readonly linkHeaders?: boolean;
  /** `-x`, `-X` or `-A`: the packet's bytes after its text. */
  readonly dump?: "hex" | "hex+ascii" | "ascii";
  /** As with `-xx`, `-XX` or `-AA`, the dump has the link-level header too. */
  readonly dumpLinkHeader?: boolean;
  /** `-S`: TCP's sequence numbers as sent. */
  readonly absoluteSequence?: boolean;
  /** False for `-K`. */
  readonly verifyChecksums?: boolean;
  /** `-g`: no line break after a verbose IPv4 header. */
  readonly oneLineIp?: boolean;
  /** `-#`: number the packets. */
  readonly packetNumbers?: boolean;
  /** `--lengths`: captured and original lengths. */
  readonly lengths?: boolean;
  /** `--color=always`. */
  readonly color?: boolean;
  /** `-T`: the protocol to read payloads as. */
  readonly packetType?: string;
  /** `--decode`: protocols to print although tcpdump does not, or "all". */
  readonly decode?: readonly string[];
  /** `--plugin`: protocols of your own. */
  readonly protocols?: readonly Plugin[];
  /** `-M`: the secret of TCP-MD5 signatures. */
  readonly signatureSecret?: string;
  /** `-b`: AS numbers in ASDOT notation. */
  readonly asDot?: boolean;
  /** `-H`: look for 802.11s draft mesh headers. */
  readonly meshHeaders?: boolean;
  /** `-u`: NFS handles undecoded. */
  readonly rawNfsHandles?: boolean;
  /** `-R`: AH and ESP without their sequence numbers. */
  readonly oldIpsec?: boolean;
}

/** In the order of {@link TimestampStyle}. */
const TIMES = ["clock", "none", "epoch", "delta", "date", "elapsed"];
const DUMPS = { "hex": "hexDump", "hex+ascii": "hexAsciiDump", "ascii": "asciiDump" } as const;
const DECODER = new TextDecoder();

/**
 * Gives the text that `wiredump -n` prints for the packets of one capture, in order. It remembers what tcpdump does,
 * such as where TCP's sequence numbers began.
 *
 * ```ts
 * import { openSavefile, Printer } from "@wiredump/wiredump";
 *
 * const printer = new Printer({ time: "delta", verbosity: 1 });
 * await using file = await openSavefile("testdata/dns.pcap");
 * for await (const packet of file) console.log(printer.format(packet));
 * ```
 */
export class Printer {
  readonly #printer: TextPrinter;
  readonly #snapshots = new Snapshots();
  #count = 0;

  /**
   * Makes one that has seen no packet yet.
   *
   * @throws {RangeError} If an option or its value is unknown.
   */
  constructor(options: PrinterOptions = {}) {
    if (typeof options !== "object") throw new TypeError("the options are an object, such as { verbosity: 2 } for -vv");
    const given: PrinterOptions = Object.fromEntries(
      Object.entries(options).filter(([, value]) => value !== undefined),
    );
    const {
      time = "clock",
      precision = "micro",
      dump,
      dumpLinkHeader,
      packetNumbers,
      lengths,
      color,
      protocols,
      ...rest
    } = given;
    for (const name of Object.keys(rest)) {
      checkChoice("option", name, Object.keys(DEFAULT_OPTIONS), "see PrinterOptions");
    }
    checkChoice("time", time, TIMES);
    checkChoice("precision", precision, ["micro", "nano"]);
    if (dump !== undefined) checkChoice("dump", dump, Object.keys(DUMPS));
    if (rest.packetType !== undefined) checkChoice("packetType", rest.packetType, PACKET_TYPES);
    for (const name of rest.decode ?? []) checkChoice("protocol to decode", name, [...decodableNames(), "all"]);
    const dissect = { ...DEFAULT_OPTIONS, ...rest, ...dump && { [DUMPS[dump]]: dumpLinkHeader ? 2 : 1 } };
    const decode = [...dissect.decode, ...namesByContent(protocols ?? [])];
    const layout = { timestampStyle: TIMES.indexOf(time), precision, packetNumbers, lengths, color };
    this.#printer = textPrinter(
      protocols ? catalogueWith(protocols).tables : ALL_PROTOCOLS,
      { ...dissect, decode },
      layout,
    );
  }

  /** The text of the capture's next packet, without a final line break. */
  format(packet: Packet): string {
    return textOf(this.#printer, this.#snapshots.take(packet, ++this.#count));
  }
}

/** Gives each packet's line as if there were no other. */
export class LonePrinter {
  readonly #printer: TextPrinter;

  constructor(tables: Tables, dissect: DissectOptions = DEFAULT_OPTIONS) {
    this.#printer = textPrinter(tables, dissect, { timestampStyle: TimestampStyle.NONE, precision: "micro" });
  }

  lineOf(snapshot: Snapshot): string {
    this.#printer.forget();
    return textOf(this.#printer, snapshot);
  }
}

type Layout =
  & Pick<TextOptions, "timestampStyle" | "precision">
  & Pick<PrinterOptions, "packetNumbers" | "lengths" | "color">;

function textPrinter(tables: Tables, dissect: DissectOptions, layout: Layout): TextPrinter {
  const { packetNumbers = false, lengths = false, color = false } = layout;
  const fixed = { names: false, interfaceNames: false, usesFastPath: true, onFault: ignoreFault } as const;
  const interfaceName = scanningInterfaceNamer();
  return new TextPrinter({ ...layout, ...fixed, packetNumbers, lengths, color, tables, dissect, interfaceName });
}

function textOf(printer: TextPrinter, { record, bytes }: Snapshot): string {
  printer.print(record, bytes, record.number);
  return DECODER.decode(printer.takePlain().subarray(0, -1));
}
