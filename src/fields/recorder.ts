import type { Bytes } from "../dissect/bytes.ts";
import type { LayerProblem, LayerRecorder } from "../dissect/emitter.ts";
import {
  bindFields,
  ignoringRecorder,
  nameOfField,
  type RawValue,
  typeOfField,
  type UntypedFields,
} from "../dissect/fields.ts";
import type { AnyProtocol } from "../dissect/protocol.ts";
import type { Catalogue } from "./catalogue.ts";
import type { Field } from "./field.ts";
import { LayerLog, type PacketLog, Scope } from "./log.ts";

/** How one protocol is recorded in this run. */
interface Plan {
  readonly presence: Field;
  readonly functions: UntypedFields;
  /** Nothing of it is wanted and nothing lies inside it. */
  readonly skipped: boolean;
}

/** Writes the wanted fields of each layer into a packet's log. */
export class Recorder implements LayerRecorder {
  readonly #plans = new Map<AnyProtocol, Plan>();
  #log!: PacketLog;
  #layer!: LayerLog;
  #scope!: Scope;
  #quoting = false;
  /** The scope and the quoting to return to when each open layer ends. */
  readonly #suspended: (Scope | boolean)[] = [];

  constructor(private readonly catalogue: Catalogue, private readonly wants: (field: Field) => boolean) {}

  begin(log: PacketLog): void {
    this.#log = log;
    this.#layer = this.#scope = log.frame;
    this.#quoting = false;
    if (this.#suspended.length > 0) this.#suspended.length = 0;
  }

  enter(protocol: AnyProtocol, data: Bytes, context: unknown): UntypedFields | undefined {
    const plan = this.#plans.get(protocol) ?? this.#plan(protocol), caller = this.#layer;
    caller.payload ??= data;
    if (plan.skipped) return undefined;
    const layer = new LayerLog(protocol.name, data, caller, context, this.#quoting);
    this.#log.record(plan.presence, layer, layer, undefined);
    this.#log.layers.push(layer);
    this.#suspended.push(this.#scope, this.#quoting);
    this.#layer = this.#scope = layer;
    this.#quoting ||= protocol.carries === "quotes";
    return plan.functions;
  }

  leave(): void {
    this.#quoting = this.#suspended.pop() as boolean;
    this.#scope = this.#suspended.pop() as Scope;
    this.#layer = this.#layer.caller!;
  }

  flag(problem: LayerProblem): void {
    this.#layer.flag(problem);
  }

  payload(data: Bytes): void {
    this.#layer.payload = data;
  }

  #plan(protocol: AnyProtocol): Plan {
    const { fields } = this.catalogue, { name } = protocol;
    const presence = this.catalogue.get(name);
    let isWanted = this.wants(presence);
    const functions = bindFields(protocol.fields, (declared, key) => {
      const field = fields.get(`${name}.${nameOfField(key, declared)}`);
      if (field === undefined || !this.wants(field)) return ignoringRecorder(declared);
      isWanted = true;
      return typeOfField(declared) === "group" ? this.#groupRecorder(field) : this.#valueRecorder(field);
    });
    const plan = { presence, functions, skipped: protocol.carries === "nothing" && !isWanted };
    this.#plans.set(protocol, plan);
    return plan;
  }

  #valueRecorder(field: Field): (value: RawValue) => RawValue {
    return (value) => {
      this.#log.record(field, value, this.#layer, this.#scope);
      return value;
    };
  }

  #groupRecorder(field: Field): (body: () => unknown) => unknown {
    return (body) => {
      const outer = this.#scope;
      this.#log.record(field, this.#scope = new Scope(), this.#layer, outer);
      const result = body();
      this.#scope = outer;
      return result;
    };
  }
}
