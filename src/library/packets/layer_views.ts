import { Headers } from "../../connections/headers.ts";
import type { Bytes } from "../../dissect/bytes.ts";
import type { Datagram } from "../../dissect/context.ts";
import { InsufficientDataError } from "../../fields/errors.ts";
import type { LayerLog } from "../../fields/log.ts";
import { EtherType } from "../../protocols/link/ether_type.ts";
import { IpProtocol } from "../../protocols/network/ip_protocol.ts";
import { BSD_FAMILY_NAMES } from "../../protocols/link/null.ts";
import { TcpFlag } from "../../connections/tcp_flags.ts";
import type { FieldName, FieldObject, FieldType } from "./field_types.ts";
import type { LogView } from "./log_view.ts";
import type { Layer, NullLayer, SearchDirection, TcpFlags, TcpLayer } from "./layer.ts";

/** What the layers of one packet share. */
interface Family {
  readonly view: LogView;
  readonly layers: LayerView[];
}

export function layerViews(view: LogView): readonly Layer[] {
  const family: Family = { view, layers: [] };
  for (const layer of view.log.layers) {
    family.layers.push(
      new (layer.name === "tcp" ? TcpView : layer.name === "null" ? NullView : LayerView)(layer, family),
    );
  }
  return family.layers;
}

class LayerView implements Layer {
  readonly name: string;
  readonly truncated: boolean;
  readonly invalid: boolean;
  readonly #own: LayerLog;
  readonly #family: Family;
  readonly #parent: LayerView | undefined;

  constructor(own: LayerLog, family: Family) {
    ({ name: this.name, truncated: this.truncated, invalid: this.invalid } = this.#own = own);
    this.#family = family;
    // A tag or an extension header returns to its caller before what it carries is dissected.
    this.#parent = family.layers.findLast((earlier) =>
      earlier.#own === own.caller || beginTogether(earlier.#own.payload, own.data)
    );
  }

  get data(): Uint8Array<ArrayBuffer> {
    return this.#family.view.bytes(this.#own.data.capturedBytes());
  }

  get length(): number {
    return Math.max(0, this.#own.data.length);
  }

  get headerLength(): number {
    const { data } = this.#own, payload = this.#payload("its header length");
    return payload.memory === data.memory ? payload.start - data.start : Math.max(0, data.length - payload.length);
  }

  get payload(): Uint8Array<ArrayBuffer> {
    return this.#family.view.bytes(this.#payload("its payload").capturedBytes());
  }

  get payloadLength(): number {
    return Math.max(0, this.#payload("its payload length").length);
  }

  get capturedPayloadLength(): number {
    return this.payload.length;
  }

  get ancestors(): readonly LayerView[] {
    return this.#parent === undefined ? [] : [this.#parent, ...this.#parent.ancestors];
  }

  get descendants(): readonly LayerView[] {
    return this.#family.layers.filter((layer) => layer.ancestors.includes(this));
  }

  get fields(): FieldObject {
    return this.#family.view.object(this.#own);
  }

  toString(): string {
    return this.#family.view.summary(this.#own);
  }

  toJSON(): Record<string, unknown> {
    const { view } = this.#family;
    return view.fullJson().layers[view.log.layers.indexOf(this.#own)];
  }

  [Symbol.for("Deno.customInspect")](inspect: typeof Deno.inspect, options: Deno.InspectOptions): string {
    return `${this.name} ${inspect(this.#family.view.brief(this.#own), options)}`;
  }

  find<Name extends FieldName>(name: Name, direction: SearchDirection = "both"): FieldType<Name> | undefined {
    const { view } = this.#family,
      { log, catalogue } = view,
      field = catalogue.get(name),
      entries = log.findAll(field);
    const outward = direction === "outward" || direction === "both" ? this.ancestors : [];
    const inward = direction === "inward" || direction === "both" ? this.descendants : [];
    const searched = [this, ...outward, ...inward].map((layer) => layer.#own);
    for (const layer of [...searched, log.frame]) {
      const entry = entries.find((entry) => entry.layer === layer);
      if (entry !== undefined) return view.value(entry) as FieldType<Name>;
    }
    const cut = searched.find((layer) => layer.truncated && layer.name === field.protocol);
    if (cut !== undefined) throw new InsufficientDataError(name, cut.name, cut.data.captured);
  }

  /** The layer as a TCP header, if the `size` bytes at `offset` were captured. */
  protected need(offset: number, size: number, wanted: string): Headers {
    const { data, context } = this.#own;
    if (!data.has(offset, size)) throw new InsufficientDataError(wanted, this.name, data.captured);
    return new Headers().setTransport(data, IpProtocol.TCP, context as Datagram);
  }

  #payload(wanted: string): Bytes {
    const { data, payload } = this.#own;
    if (payload === undefined && this.truncated) throw new InsufficientDataError(wanted, this.name, data.captured);
    return payload ?? data.slice(this.length, 0);
  }
}

function beginTogether(first: Bytes | undefined, second: Bytes): boolean {
  return first?.memory === second.memory && first.start === second.start;
}

class TcpView extends LayerView implements TcpLayer {
  get sourcePort(): number {
    return this.need(0, 2, "the source port").sourcePort;
  }

  get destinationPort(): number {
    return this.need(2, 2, "the destination port").destinationPort;
  }

  get sequence(): number {
    return this.need(4, 4, "the sequence number").sequence >>> 0;
  }

  get acknowledgement(): number {
    return this.need(8, 4, "the acknowledgement number").acknowledgement >>> 0;
  }

  override get headerLength(): number {
    return this.need(12, 1, "its header length").tcpLength;
  }

  get flags(): TcpFlags {
    const bits = this.need(13, 1, "the flags").flags, has = (flag: number): boolean => (bits & flag) !== 0;
    const { FIN, SYN, RST, PSH, ACK, URG, ECE, CWR } = TcpFlag;
    return {
      fin: has(FIN),
      syn: has(SYN),
      rst: has(RST),
      psh: has(PSH),
      ack: has(ACK),
      urg: has(URG),
      ece: has(ECE),
      cwr: has(CWR),
    };
  }

  get window(): number {
    return this.need(14, 2, "the window").window;
  }
}

const ETHER_TYPES: Readonly<Record<string, number>> = {
  IPv4: EtherType.IPV4,
  IPv6: EtherType.IPV6,
  Appletalk: EtherType.APPLETALK,
};

class NullView extends LayerView implements NullLayer {
  get family(): number {
    return Number(this.find("null.family", "here"));
  }

  get etherType(): number | undefined {
    return ETHER_TYPES[BSD_FAMILY_NAMES.name(this.family)];
  }
}
