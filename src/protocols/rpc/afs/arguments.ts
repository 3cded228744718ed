/** How the operations of AFS are described, and the types of their arguments. */

import { type Bytes, type Emitter, hex, type ValueNames } from "../../../dissect/mod.ts";
import { dateTimeText } from "../../../text/calendar.ts";
import { localSeconds } from "../../common/local_time.ts";
import { printCountedText } from "../../common/partial_text.ts";
import { XdrCursor } from "../xdr.ts";
import type { AfsFields, FieldOf } from "./fields.ts";

export type Layout = (body: Arguments) => unknown;
type Operation = readonly [name: string, call?: Layout, reply?: Layout, abort?: Layout];

export interface Service {
  readonly name: string;
  readonly opcode: FieldOf<"uint">;
  readonly operations: Readonly<Record<number, Operation>>;
  readonly errors?: ValueNames;
  /** Whether its database is kept in step by Ubik, whose calls come to the same port. */
  readonly isReplicated?: boolean;
  /** Whether tcpdump names a reply that has no results. */
  readonly showsEmptyReplies?: boolean;
}

export const UUID_WORDS = 11;
const LONGEST_NAME = 256;

/**
 * Prints and records arguments in a chain of calls, each value after its label. A missing word ends the packet. A
 * missing structure is marked with the service's name and ends only the chain, since Rx splits long messages anywhere.
 */
export class Arguments {
  readonly words: XdrCursor;
  #ended = false;

  constructor(data: Bytes, readonly out: Emitter, readonly field: AfsFields, private readonly service: string) {
    this.words = new XdrCursor(data);
  }

  /** Runs `body` if the chain is still going and that many words are there. */
  with(words: number, body: (words: XdrCursor, out: Emitter, field: AfsFields) => unknown): this {
    if (!this.#ended && words > 0 && !this.words.hasWords(words)) this.end();
    if (!this.#ended) body(this.words, this.out, this.field);
    return this;
  }

  end(): void {
    this.#ended = true;
    this.out.truncated(this.service);
  }

  say(label: string): this {
    if (!this.#ended && label !== "") this.out.text(" ").text(label);
    return this;
  }

  skip(words: number): this {
    this.words.skipWords(words);
    return this;
  }

  uint(label: string, name: FieldOf<"uint">): this {
    return this.say(label).with(0, (words, out, field) => out.print` ${field[name](words.u32())}`);
  }

  int(label: string, name: FieldOf<"int">): this {
    return this.say(label).with(0, (words, out, field) => out.print` ${field[name](words.i32())}`);
  }

  unprinted(name: FieldOf<"uint">): this {
    return this.with(0, (words, _, field) => field[name](words.u32()));
  }

  uint64(label: string, name: FieldOf<"bigint">): this {
    return this.say(label).with(0, (words, out, field) => out.print` ${field[name](words.u64())}`);
  }

  date(label: string, name: FieldOf<"int">): this {
    return this.say(label).with(0, (words, out, field) => {
      const seconds = field[name](words.i32());
      if (out.printing) out.print` ${dateTimeText(localSeconds(out, seconds), " ", "/")}`;
    });
  }

  string(label: string, name: FieldOf<"string">, limit: number = LONGEST_NAME): this {
    return this.say(label).with(0, (words, out, field) => {
      const text = words.opaque();
      if (text.length > limit) return this.end();
      printCountedText(text.slice(0, text.captured), out.text(' "'), field[name]);
      if (text.isComplete) out.text('"');
      else this.end();
    });
  }

  /** A name in an array of fixed size, with a word for each character. */
  characters(label: string, name: FieldOf<"string">, size: number): this {
    return this.say(label).with(size, (words, out, field) => {
      const codes: number[] = [];
      for (let code; codes.length < size && (code = words.u32() & 0xff) !== 0;) codes.push(code);
      words.skipWords(Math.max(0, size - codes.length - 1));
      out.print` "${field[name](String.fromCharCode(...codes))}"`;
    });
  }

  /** Time, in three parts, and then a word for each of eight bytes. */
  uuid(label: string, name: FieldOf<"string">): this {
    return this.say(label).with(UUID_WORDS, (words, out, field) => {
      let text = `${hex(words.u32(), 8)}${hex(words.u32(), 4)}${hex(words.u32(), 4)}`;
      for (let index = 3; index < UUID_WORDS; index++) text += hex(words.u32() & 0xff, 2);
      out.print` ${field[name](text)}`;
    });
  }

  /** A counted list. */
  list(item: Layout, separator: string = ""): this {
    return this.with(0, (words) => {
      const count = words.u32();
      if (count === 0) this.say("<none!>");
      this.repeat(count, item, separator);
    });
  }

  /** `item` must read something, or a wild count would take long. */
  repeat(count: number, item: Layout, separator: string = ""): this {
    for (let index = 0; index < count && !this.#ended; index++) {
      if (index > 0) this.out.text(separator);
      item(this);
    }
    return this;
  }
}
