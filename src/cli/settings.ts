import { DEFAULT_OPTIONS, type DissectOptions } from "../dissect/options.ts";
import type { TimestampPrecision } from "../packet/packet.ts";
import type { GivenPlugin } from "../plugins/add.ts";
import type { PortRule } from "../protocols/decode_as.ts";
import { layoutFromName } from "../savefile/format.ts";
import { InspectSettings } from "./inspect/settings.ts";

type Writable<Type> = { -readonly [Key in keyof Type]: Type[Key] };

/** What the command line asks for. The option table says which option sets each. */
export class Settings {
  /** Something to show instead of processing packets. */
  query?: "help" | "version" | "interfaces" | "linkTypes" | "timestampTypes" | "fields";

  /** What is odd about the command line, but no reason to refuse it. */
  readonly warnings: string[] = [];

  readPath?: string;
  /** The paths of every `-r` before the last. */
  earlierReadPaths: string[] = [];
  listPath?: string;
  merge = false;
  /** The window of `--dedupe`. */
  dedupeSeconds?: number;

  interfaces: string[] = [];
  linkType?: number;
  promiscuous = true;
  monitorMode = false;
  immediate = false;
  /** In bytes. */
  bufferSize?: number;
  direction?: "in" | "out" | "inout";
  timestampType?: string;
  durationSeconds?: number;
  stopBytes?: number;
  /** The value of `--while`. */
  command?: string;
  user?: string;
  /** The value of `--netns`. */
  namespace?: string;
  process = false;

  /** The words that are not options. */
  expression: string[] = [];
  filterPath?: string;
  optimize = true;
  /** How many times `-d` was given. */
  dumpFilter = 0;
  skip = 0;
  limit = Infinity;

  writePath?: string;
  pcapng = false;
  snapLength?: number;
  packetBuffered = false;
  rotateBytes?: number;
  rotateSeconds?: number;
  fileLimit?: number;
  postRotateCommand?: string;
  anonymize = false;
  anonymizeKeyPath?: string;

  count = false;
  print = false;
  sampling = 1;
  lineBuffered = false;
  packetNumbers = false;
  lengths = false;
  /** How many times `-t` was given. */
  timestampStyle = 0;
  precision?: TimestampPrecision;
  color: "auto" | "always" | "never" = "auto";
  numeric = false;
  stripDomain = false;
  localNamesOnly = false;
  /** The values of `-E`, until they are loaded into `dissect`. */
  secretLists: string[] = [];
  /** The values of `-m`, until they are loaded into `dissect`. */
  mibModules: string[] = [];
  /** The values of `--keylog`. */
  keyLogPaths: string[] = [];
  embedKeys = false;
  /** The values of `--decode-as`. */
  portRules: PortRule[] = [];
  pluginPaths: string[] = [];
  /** The protocols of `pluginPaths`, once they are loaded. */
  readonly plugins: GivenPlugin[] = [];
  dissect: Writable<DissectOptions> = { ...DEFAULT_OPTIONS };

  /** No option sets the next two. Tests use them to check that lazy loading and the fast path change no result. */
  loadsAllProtocols = false;
  usesFastPath = true;
  /** No option sets this. Tests use it to fill the memory budget quickly. */
  budgetBytes: number | undefined;

  readonly inspect: InspectSettings = new InspectSettings();

  get live(): boolean {
    return this.readPath === undefined && this.listPath === undefined;
  }

  get filtering(): boolean {
    return this.expression.length > 0 || this.filterPath !== undefined;
  }

  /** Whether packets are shown on standard output as text. */
  get printing(): boolean {
    const { replacesText, writesFiles } = this.inspect;
    if (replacesText) return false;
    return this.writePath === undefined && !writesFiles ? !this.count : this.print;
  }

  /** Whether standard output is written while packets are still being read. */
  get streaming(): boolean {
    return this.printing || (this.inspect.printsResults && !this.inspect.ranks && !this.inspect.summary);
  }

  /** Whether secrets of TLS are of use, which a pcapng file may bring along unasked. */
  get needsKeys(): boolean {
    return this.inspect.active || this.embedKeys || this.keyLogPaths.length > 0;
  }

  get writesPcapng(): boolean {
    return this.writePath !== undefined && (this.pcapng || layoutFromName(this.writePath).format === "pcapng");
  }

  /** Whether `-w` names one savefile, or a pattern for rotation. */
  get saves(): boolean {
    return this.writePath !== undefined && this.inspect.split === undefined;
  }

  get rotating(): boolean {
    return this.rotateBytes !== undefined || this.rotateSeconds !== undefined;
  }
}
