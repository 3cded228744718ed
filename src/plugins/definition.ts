/**
 * How users write protocols of their own. A definition is a plain object of plain values, so a plugin needs no import.
 * docs/plugins.md is the guide.
 */

/**
 * Bytes of a packet or a message, lent until the function that got them returns. Numbers are unsigned and big-endian,
 * or little-endian with `le`. No read needs a check: one past the end asks for more bytes in `probe` and `frame`, and
 * anywhere else ends the function and marks the layer truncated.
 */
export interface Payload {
  /** How many bytes there should be. In `probe` and `frame`, how many have come. */
  readonly length: number;
  /** How many can be read, which is fewer if the capture cut them. */
  readonly captured: number;
  /** One byte. */
  u8(offset: number): number;
  /** Two bytes. */
  u16(offset: number): number;
  /** Three bytes. */
  u24(offset: number): number;
  /** Four bytes. */
  u32(offset: number): number;
  /** Eight bytes. */
  u64(offset: number): bigint;
  /** Two bytes, the lowest first. */
  u16le(offset: number): number;
  /** Four bytes, the lowest first. */
  u32le(offset: number): number;
  /** Eight bytes, the lowest first. */
  u64le(offset: number): bigint;
  /** Four bytes as an address, such as `192.0.2.1`. */
  ipv4(offset: number): string;
  /** Sixteen bytes as an address. */
  ipv6(offset: number): string;
  /** Six bytes as an address. */
  mac(offset: number): string;
  /** Bytes as UTF-8 if they are that, and else as Latin-1. By default all from `offset` on. */
  text(offset?: number, count?: number): string;
  /** A copy, which may be kept. By default all from `offset` on. */
  bytes(offset?: number, count?: number): Uint8Array<ArrayBuffer>;
  /** A part whose offsets count from its own start. By default all from `offset` on. */
  slice(offset: number, count?: number): Payload;
  /** Whether the bytes at `offset` spell `text`. In `probe` and `frame`, a match so far asks for more. */
  startsWith(text: string, offset?: number): boolean;
  /** Where `text` is first found from `offset` on, or -1. */
  indexOf(text: string, offset?: number): number;
}

/** The value that each type of field takes. */
export interface PluginValues {
  /** A whole number from 0. */
  uint: number;
  /** A whole number. */
  int: number;
  /** A whole number for which 53 bits are too few. */
  bigint: bigint;
  /** Any number. */
  float: number;
  /** A flag. */
  bool: boolean;
  /** Text. */
  string: string;
  /** Bytes. */
  bytes: Uint8Array;
  /** An IPv4 or IPv6 address. */
  ip: string;
  /** An Ethernet address. */
  mac: string;
}

/** Each field's type, by its name after the protocol's. A number may name its values: `["uint", { 1: "get" }]`. */
export type PluginFields = Readonly<
  Record<string, keyof PluginValues | readonly [type: "uint" | "int", names: Readonly<Record<number, string>>]>
>;

/** A function for each field, which reports a value and hands it back: `const id = field.id(data.u16(0))`. */
export type FieldReporters<Fields extends PluginFields> = {
  readonly [Name in keyof Fields]: Fields[Name] extends infer Type extends keyof PluginValues
    ? (value: PluginValues[Type]) => PluginValues[Type]
    : (value: number) => number;
};

/** What every user's protocol has. */
export interface PluginBase<Fields extends PluginFields> {
  /** The layer's name and its fields' prefix, in lower case. */
  readonly name: string;
  /** Its full name, for lists. */
  readonly title?: string;
  /** Its fields. */
  readonly fields: Fields;
}

/** The layer that {@link PacketPlugin.dissect} is reading. */
export interface PluginLayer {
  /** The sender's port, on TCP and UDP. */
  readonly srcport: number | undefined;
  /** The receiver's port, on TCP and UDP. */
  readonly dstport: number | undefined;
  /** Says that the bytes break the protocol's rules. */
  invalid(): void;
  /** Says that a frame or an IP packet follows, as in a tunnel. */
  carry(kind: "ethernet" | "ip", data: Payload): void;
}

/** A protocol that is read one packet at a time. It needs at least one of the four places. */
export interface PacketPlugin<Fields extends PluginFields = PluginFields> extends PluginBase<Fields> {
  /** Its UDP ports, at either end. With "any", `probe` alone decides. */
  readonly udp?: number | readonly number[] | "any";
  /** Its TCP ports. Each segment is read by itself. */
  readonly tcp?: number | readonly number[];
  /** Its EtherTypes. */
  readonly etherType?: number | readonly number[];
  /** Its IP protocol numbers. */
  readonly ipProtocol?: number | readonly number[];
  /** Whether a payload of TCP or UDP is its own. */
  probe?(data: Payload): boolean;
  /** Reports the fields. What it returns is the packet's text, which by default lists them. */
  dissect(data: Payload, field: FieldReporters<Fields>, layer: PluginLayer): string | void;
}

/** What is asked. docs/requests.md gives the meaning of each key. */
export interface PluginQuestion {
  /** Such as `GET`. */
  readonly operation: string;
  /** What it is about. */
  readonly target?: string;
  /** The server name or database. */
  readonly host?: string;
  /** The protocol's version. */
  readonly version?: string;
  /** Pairs it with its answer. Without one, answers come in the order of the requests. */
  readonly id?: number | bigint | string;
}

/** What is answered. */
export interface PluginAnswer {
  /** The id of the request that it answers. */
  readonly id?: number | bigint | string;
  /** The default is `OK`, or `ERROR` if it has failed. */
  readonly status?: string;
  /** The server's own words for a failure. */
  readonly error?: string;
  /** The default is true if there is an `error`. */
  readonly failed?: boolean;
  /** Whether more messages of the same answer follow. */
  readonly more?: boolean;
}

/** One side of a connection, as {@link StreamPlugin.message} sees it. */
export interface PluginStream<State = unknown> {
  /** What `open` made, which both sides share. */
  readonly state: State;
  /** Whether this side began the connection. */
  readonly isClient: boolean;
  /** Says that this message is a request that expects an answer. */
  ask(question: PluginQuestion): void;
  /** Says that it is a request that expects none. */
  tell(question: PluginQuestion): void;
  /** Says that it answers the other side. Gives what was asked, unless the capture leaves that unknown or in doubt. */
  answer(answer?: PluginAnswer): PluginQuestion | undefined;
  /** Says that so many more bytes belong to this message. They pass unread, and may be of any length. */
  skip(length: number): void;
  /** Says that the message breaks the protocol's rules. */
  invalid(): void;
}

/** A protocol of messages, and of requests with their answers. It needs `tcp` or `udp`, or both. */
export interface StreamPlugin<Fields extends PluginFields = PluginFields, State = unknown> extends PluginBase<Fields> {
  /** Its servers' TCP ports, with TLS or without. With "any", `probe` alone decides. */
  readonly tcp?: number | readonly number[] | "any";
  /** Its servers' UDP ports, where each datagram is one message. With "any", `probe` alone decides. */
  readonly udp?: number | readonly number[] | "any";
  /** Whether these bytes begin a message. It also finds the first after a gap, or in the middle of a connection. */
  probe?(data: Payload, from: { readonly isClient: boolean }): boolean;
  /** Makes the state of one connection. Whatever it keeps must be bounded. */
  open?(): State;
  /**
   * For TCP: the text that ends each message, or a function that gives the whole length of the one that the bytes begin.
   * That gives `undefined` until it can tell, and `false` if they begin none. It must change no state.
   */
  readonly frame?:
    | string
    | { measure(data: Payload, from: Pick<PluginStream<State>, "state" | "isClient">): number | false | undefined }[
      "measure"
    ];
  /** Reports one message's fields, and its part in a request. What it returns is its text, which by default lists them. */
  message(data: Payload, field: FieldReporters<Fields>, stream: PluginStream<State>): string | void;
}

/** A user's protocol of either kind, whatever its fields. */
export type Plugin =
  & PluginBase<PluginFields>
  & (
    | { dissect(data: Payload, field: never, layer: PluginLayer): string | void }
    | { message(data: Payload, field: never, stream: never): string | void }
  );
