import { UnknownAttributeError } from "../../fields/errors.ts";
import { secondsBetween } from "../../fields/time.ts";
import type { Packet } from "../../packet/packet.ts";
import { nearestWord } from "../../text/suggest.ts";
import type { DissectorOptions } from "../packets/dissector.ts";
import { InspectedPacket } from "../packets/inspected_packet.ts";
import { whereWithFields } from "../packets/where.ts";
import type { Attribute, AttributeFactory } from "./attribute.ts";
import { count } from "./attributes.ts";
import { EVERY_FIELD, Intake } from "./intake.ts";
import type { StreamKey } from "./stream_key.ts";
import type { Direction, TracedPacket } from "./traced_packet.ts";

/** Which of an aggregate's packets go on to one within it: a where expression, or any test. */
export type Selector = string | ((traced: TracedPacket) => boolean);

/** Called for each packet once the attributes have taken it in. */
export type PacketListener = (traced: TracedPacket) => void;

type Place = {
  -readonly [Key in keyof TracedPacket]: Key extends "previous" | "next" ? Place | undefined : TracedPacket[Key];
};

interface NamedAttribute {
  readonly name: string;
  readonly tier: number;
  readonly create: AttributeFactory;
  readonly attribute: Attribute;
}

interface Member {
  readonly name: string;
  readonly aggregate: Aggregate;
  readonly selector: Selector | undefined;
  selects: (traced: TracedPacket) => boolean;
  readonly needs: readonly string[];
}

/** What a {@link Trace} and a {@link Decomposition} have in common: attributes, named parts and listeners. */
export abstract class Aggregate {
  /** The aggregate that holds it. */
  parent: Aggregate | undefined;
  /** Its key, if it is a substream of a decomposition. */
  key: StreamKey | undefined;
  /** In the order of their tiers. */
  #attributes: NamedAttribute[] = [];
  #members: Member[] = [];
  #listeners: PacketListener[] = [];
  readonly #options: DissectorOptions;
  readonly #keepsPackets: boolean;
  #intake: Intake | undefined;
  #last: Place | undefined;

  /** The options say how it dissects plain packets. */
  protected constructor(options: DissectorOptions, keepsPackets: boolean) {
    this.#options = options;
    this.#keepsPackets = keepsPackets;
    this.addAttribute("count", count());
  }

  /** How many packets it has taken. */
  get count(): number {
    return this.#last === undefined ? 0 : this.#last.index + 1;
  }

  /**
   * Takes the next packet, and gives its place here. A plain packet is dissected, and so again is one from `dissect`, which
   * knew of no other. One from a {@link Dissector}, or with a place in another trace, is shared as it is.
   */
  add(packet: Packet | TracedPacket, direction?: Direction): TracedPacket {
    // The caller may ask the result for anything.
    this.#intake?.widen();
    return this.#add(packet, direction);
  }

  #add(packet: Packet | TracedPacket, direction?: Direction): TracedPacket {
    const previous = this.#last, shared = "trace" in packet ? packet.packet : packet;
    const dissection = InspectedPacket.hasHistory(shared)
      ? shared
      : (this.#intake ??= new Intake(this.#options, this.needs(), true)).dissect(shared);
    const traced: Place = this.#last = {
      packet: dissection,
      trace: this,
      index: previous === undefined ? 0 : previous.index + 1,
      direction: direction ?? ("trace" in packet ? packet.direction : "forward"),
      timeDelta: previous && secondsBetween(previous.packet.timestamp, dissection.timestamp),
      previous,
      next: undefined,
    };
    if (previous !== undefined) previous.next = traced;
    if (previous !== undefined && !this.#keepsPackets) previous.previous = undefined;
    for (const { aggregate, selects } of this.#members) if (selects(traced)) aggregate.add(traced);
    this.accept(traced);
    for (const { attribute } of this.#attributes) attribute.update(traced);
    for (const listener of this.#listeners) listener(traced);
    // An unused place that V8 has not yet collected would keep every later one alive.
    if (previous !== undefined && InspectedPacket.isPassing(dissection)) previous.next = traced.previous = undefined;
    return traced;
  }

  /** Takes every packet of a source, such as a savefile. It dissects only the fields that are known to be needed. */
  async addAll(packets: Iterable<Packet> | AsyncIterable<Packet>): Promise<this> {
    const isPlain = this.add === Aggregate.prototype.add;
    if (isPlain) this.#intake ??= new Intake(this.#options, this.needs(), false);
    for await (const packet of packets) isPlain ? this.#add(packet) : this.add(packet);
    return this;
  }

  /** Adds or replaces an attribute. Lower tiers take each packet first, so that higher ones can build on them. */
  addAttribute(name: string, create: AttributeFactory, tier: number = 0): this {
    checkName(name);
    const others = this.#attributes.filter((other) => other.name !== name);
    this.#attributes = [...others, { name, tier, create, attribute: create() }].sort((left, right) =>
      left.tier - right.tier
    );
    this.reconfigured();
    return this;
  }

  /** Adds a named aggregate that takes all of this one's packets, or those that are selected. */
  addAggregate(name: string, aggregate: Aggregate, selector?: Selector): this {
    checkName(name);
    if (this.aggregate(name) !== undefined) throw new RangeError(`there is already an aggregate named ${name}`);
    const compiled = typeof selector === "string" ? whereWithFields(selector) : undefined;
    const selects = typeof selector === "function" ? selector : compiled?.where.matches ?? (() => true);
    const needs = typeof selector === "function" ? [EVERY_FIELD] : compiled?.fields.map(({ name }) => name) ?? [];
    aggregate.parent = this;
    this.#members.push({ name, aggregate, selector, selects, needs });
    this.reconfigured();
    return this;
  }

  /** The aggregate that was added under a name. */
  aggregate(name: string): Aggregate | undefined {
    return this.#members.find((member) => member.name === name)?.aggregate;
  }

  /** Adds a listener. Clones and substreams made from this aggregate tell the same one. */
  onPacket(listener: PacketListener): this {
    this.#listeners.push(listener);
    this.reconfigured();
    return this;
  }

  /**
   * An attribute's value, by a dotted path of aggregates, an attribute and its part: `port80.count.forward`. Without an
   * aggregate of that name, `forward.count` means `count.forward`. The type `Value` is not checked.
   *
   * @throws {UnknownAttributeError} If the path leads nowhere.
   */
  get<Value = number>(path: string): Value {
    const found = this.#lookUp(path.split("."));
    if (found === undefined) throw new UnknownAttributeError(path, nearestWord(path, this.#paths()), "attribute");
    return found.value as Value;
  }

  /** Ends every active stream within it, as at the end of the input. */
  finish(): void {
    for (const { aggregate } of this.#members) aggregate.finish();
  }

  /** Forgets every packet, here and in its parts, as if it were new. Its configuration stays, and no listener is told. */
  clear(): this {
    this.#attributes = fresh(this.#attributes);
    this.#intake = this.#last = undefined;
    for (const member of this.#members) {
      member.aggregate.clear();
      // An expression's `consecutive` remembers a place.
      if (typeof member.selector === "string") member.selects = whereWithFields(member.selector).where.matches;
    }
    return this;
  }

  /**
   * Becomes empty, with the attributes, parts and listeners of another in place of its own. It keeps its key, its parent
   * and the options that it was made with.
   */
  copyFrom(other: Aggregate): this {
    other.configure(this).clear();
    this.reconfigured();
    return this;
  }

  /** An empty aggregate with the same configuration. */
  abstract clone(): Aggregate;

  /** Does this kind's own work on a packet, before the attributes see it. */
  protected abstract accept(traced: TracedPacket): void;

  /** Gives a new aggregate this one's attributes, parts and listeners, in their first state. */
  protected configure<Copy extends Aggregate>(copy: Copy): Copy {
    const members = this.#members;
    copy.#attributes = fresh(this.#attributes);
    copy.#members = [];
    for (const { name, aggregate, selector } of members) copy.addAggregate(name, aggregate.clone(), selector);
    copy.#listeners = [...this.#listeners];
    return copy;
  }

  /** The fields that it reads of its packets, and that everything within it does. */
  protected needs(): readonly string[] {
    return [
      ...this.#listeners.length > 0 || this.#keepsPackets || !this.isBuiltIn() ? [EVERY_FIELD] : [],
      ...this.#attributes.flatMap(({ attribute }) => attribute.readsFields ?? [EVERY_FIELD]),
      ...this.#members.flatMap(({ needs, aggregate }) => [...needs, ...aggregate.needs()]),
    ];
  }

  /** The fields that an aggregate within this one reads. */
  protected needsOf(other: Aggregate): readonly string[] {
    return other.needs();
  }

  /** False for a user's subclass, whose methods may read any field. */
  protected isBuiltIn(): boolean {
    return false;
  }

  /** Tells this aggregate and its parents that more fields may be needed from now on. */
  protected reconfigured(): void {
    this.#intake?.widen();
    this.parent?.reconfigured();
  }

  #lookUp([name, ...rest]: readonly string[]): { readonly value: unknown } | undefined {
    const aggregate = this.aggregate(name);
    if (aggregate !== undefined && rest.length > 0) return aggregate.#lookUp(rest);
    let found: Pick<Attribute, "value" | "parts"> | undefined = this.#attributes.find((named) => named.name === name)
      ?.attribute;
    if (found === undefined && (name === "forward" || name === "reverse") && rest.length === 1) {
      return this.#lookUp([rest[0], name]);
    }
    for (const part of rest) found = found?.parts && Object.hasOwn(found.parts, part) ? found.parts[part] : undefined;
    return found;
  }

  #paths(): string[] {
    return [
      ...this.#attributes.flatMap((
        { name, attribute },
      ) => [name, ...Object.keys(attribute.parts ?? {}).map((part) => `${name}.${part}`)]),
      ...this.#members.flatMap(({ name, aggregate }) => aggregate.#paths().map((path) => `${name}.${path}`)),
    ];
  }
}

function fresh(attributes: readonly NamedAttribute[]): NamedAttribute[] {
  return attributes.map(({ name, tier, create }) => ({ name, tier, create, attribute: create() }));
}

function checkName(name: string): void {
  if (name === "" || name.includes(".")) {
    throw new RangeError(`'${name}' cannot be a name: dots part the steps of a path`);
  }
}
