import type { StreamLimits } from "../../connections/limits.ts";
import type { Separator } from "../../connections/networks.ts";
import { isStandardOutput } from "../standard_paths.ts";

/** What the command line asks for beyond tcpdump: fields, streams and the report. */
export class InspectSettings {
  where?: string;
  contextSeconds?: number;
  contextBytes?: number;
  fields?: string[];
  json = false;
  csv = false;
  detail = false;
  summary = false;
  grep?: string;
  header = false;
  /** The fields to group by. With none, flows are connections. */
  flows?: string[];
  /** The protocols whose requests are wanted. With none, all are. */
  requests?: string[];
  /** The keys to group records by. */
  by?: string[];
  /** In seconds. */
  interval?: number;
  top?: number;
  sort?: string;
  follow?: { readonly protocol: "tcp" | "udp" | "tls"; readonly stream: number; readonly side?: "client" | "server" };
  separate?: Separator[];
  /** The fields whose values each get a file in the folder of `-w`. */
  split?: string[];
  reportPath?: string;
  exportPath?: string;
  parquetPath?: string;
  /** The value of `--origin`. */
  origin?: string;
  limits: { -readonly [Name in keyof StreamLimits]?: number } = {};

  /** Whether something is written in place of tcpdump's text. */
  get replacesText(): boolean {
    return this.json || (this.fields ?? this.flows ?? this.requests) !== undefined || this.views.length > 0;
  }

  /** Whether that goes to standard output, and not to a file of `--parquet`. */
  get printsResults(): boolean {
    return this.replacesText && (this.parquetPath === undefined || isStandardOutput(this.parquetPath));
  }

  /** The options given that each take all of standard output, and have only one form. */
  get views(): string[] {
    const { follow, detail, summary, grep } = this;
    return Object.entries({ follow, detail, summary, grep }).flatMap(([name, value]) => value ? `--${name}` : []);
  }

  /** Whether rows are written together at the end, and not each as it ends. */
  get ranks(): boolean {
    const isTable = this.flows !== undefined && !this.json && !this.csv && this.parquetPath === undefined;
    return (this.top ?? this.sort ?? this.by) !== undefined || isTable;
  }

  /** Whether the results are requests, so that those are what `--where` selects. */
  get selectsRequests(): boolean {
    return (this.requests ?? this.exportPath) !== undefined;
  }

  /** Whether it writes files of its own. */
  get writesFiles(): boolean {
    return (this.reportPath ?? this.exportPath ?? this.parquetPath ?? this.split) !== undefined;
  }

  /** What selects the packets or requests of the outputs. With `--context`, an earlier stage has done that. */
  get selection(): string | undefined {
    return this.contextSeconds === undefined ? this.where : undefined;
  }

  /** Whether packets must be dissected for their fields. */
  get active(): boolean {
    return this.replacesText || this.where !== undefined || this.writesFiles;
  }
}
