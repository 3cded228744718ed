/** Where the fields of a frame and of its connection go: into a log, or straight into an output. */

import type { RawValue } from "../dissect/fields.ts";
import type { IsoTime } from "../text/calendar.ts";
import type { Field } from "./field.ts";
import type { LayerLog, PacketLog } from "./log.ts";
import { nanosecondsIn } from "./time.ts";

/** Each method does nothing without a field, which is how a run leaves one out. */
export interface FieldSink {
  number(field: Field | undefined, value: number): void;
  flag(field: Field | undefined, value: boolean): void;
  /** The text has one character a byte. */
  text(field: Field | undefined, value: string): void;
  /** The time is the sum of two whole numbers, of which either may be negative. */
  time(field: Field | undefined, seconds: number, nanoseconds: number): void;
  date(field: Field | undefined, value: IsoTime): void;
}

/** Adds the values to one layer of a log. */
export class LayerSink implements FieldSink {
  declare readonly log: PacketLog;
  declare readonly layer: LayerLog;

  constructor(log: PacketLog, layer: LayerLog) {
    this.log = log;
    this.layer = layer;
  }

  add(field: Field | undefined, value: RawValue | undefined): void {
    if (field !== undefined && value !== undefined) this.log.add(field, value, this.layer, this.layer);
  }

  number(field: Field | undefined, value: number): void {
    this.add(field, value);
  }

  flag(field: Field | undefined, value: boolean): void {
    this.add(field, value);
  }

  text(field: Field | undefined, value: string): void {
    this.add(field, value);
  }

  time(field: Field | undefined, seconds: number, nanoseconds: number): void {
    if (field !== undefined) this.add(field, nanosecondsIn(seconds, nanoseconds));
  }

  date(field: Field | undefined, value: IsoTime): void {
    if (field !== undefined) this.add(field, value.toString());
  }
}
