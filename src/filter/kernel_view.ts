/**
 * A socket filter in Linux does not see the bytes that a capture delivers. The outer VLAN tag has been taken off, and
 * a cooked header does not exist yet. A view rewrites each read of the delivered packet as reads of what the kernel
 * has, so that any filter, `ether[12:2] = 0x8100` included, selects the same frames live as from a file.
 */

import { LinkType } from "../packet/link_types.ts";
import { shifts, WORD_BITS } from "./bpf/arithmetic.ts";
import type { GraphBuilder, Target } from "./graph/decisions.ts";
import { Rewriter } from "./graph/rewriter.ts";
import * as Term from "./graph/terms.ts";
import { ancillary, binary, choice, compare, type Condition, type Load, load, type Value } from "./graph/terms.ts";
import { ETHERNET, VLAN_ETHER_TYPES, VLAN_TAG_LENGTH } from "./numbers.ts";

/** Bytes that the capture puts into a packet at `start`, field by field. The kernel cannot supply unnamed ones. */
interface Insertion {
  readonly start: number;
  readonly fields: readonly (readonly [size: number, source?: Value])[];
}

/** A filter cannot be put in the kernel's terms. The message says why. */
export class HiddenFromKernel extends Error {}

const PROTOCOL = ancillary("proto"), PACKET_TYPE = ancillary("type"), HARDWARE_TYPE = ancillary("hatype");
const TAG = [[2, ancillary("vlan_tpid")], [2, ancillary("vlan_tci")]] as const;
const SLL_FRONT = [[2, PACKET_TYPE], [2, HARDWARE_TYPE], [10]] as const;
const SLL2_REST = [[2], [4, ancillary("ifidx")], [2, HARDWARE_TYPE], [1, PACKET_TYPE], [9]] as const;
const NOTHING: Insertion = { start: 0, fields: [] };
const HAS_NO_STRIPPED_TAG = Term.equals(ancillary("vlanp"), 0);

/** SKF_LL_OFF: where a socket filter finds the link header that a cooked capture leaves out. */
const LINK_HEADER = 0xffe00000;
const isTag = (type: Value) => Term.equals(type, ...VLAN_ETHER_TYPES.slice(0, 2));
const typeBehind = (tags: number) => load(2, Term.START, LINK_HEADER + ETHERNET.TYPE + tags * VLAN_TAG_LENGTH);
/** Where tags are still in the frame, Linux tells the filter of the first, but the capture of what they carry. */
const INNER_PROTOCOL = choice(isTag(typeBehind(1)), typeBehind(2), typeBehind(1));

/** What is inserted into a frame, and what instead where a VLAN tag makes a difference. */
const INSERTIONS: Readonly<Record<number, { plain: Insertion; tagged?: Insertion & { unless: Condition } }>> = {
  [LinkType.EN10MB]: { plain: NOTHING, tagged: { start: ETHERNET.TYPE, fields: TAG, unless: HAS_NO_STRIPPED_TAG } },
  [LinkType.LINUX_SLL]: {
    plain: { start: 0, fields: [...SLL_FRONT, [2, PROTOCOL]] },
    tagged: { start: 0, fields: [...SLL_FRONT, ...TAG, [2, PROTOCOL]], unless: HAS_NO_STRIPPED_TAG },
  },
  [LinkType.LINUX_SLL2]: {
    plain: { start: 0, fields: [[2, PROTOCOL], ...SLL2_REST] },
    tagged: { start: 0, fields: [[2, INNER_PROTOCOL], ...SLL2_REST], unless: Term.not(isTag(PROTOCOL)) },
  },
};

/** Offsets from here up are Linux's extensions, which some users write by hand. */
const FIRST_SPECIAL_OFFSET = 0x80000000;
/** Rewriting makes an index several times taller, and later stages recurse over it. */
const MAX_INDEX_HEIGHT = 100;

function concatenated(size: number, byteAt: (index: number) => Value): Value {
  let value = byteAt(0);
  for (let index = 1; index < size; index++) value = binary("|", binary("<<", value, 8), byteAt(index));
  return value;
}

class View {
  readonly #start: number;
  readonly #length: number;
  readonly #heights = new Map<Value, number>();
  readonly #fields: { offset: number; size: number; source?: Value }[] = [];

  constructor({ start, fields }: Insertion) {
    let offset = this.#start = start;
    for (const [size, source] of fields) {
      this.#fields.push({ offset, size, source });
      offset += size;
    }
    this.#length = offset - start;
  }

  replace(value: Value): Value {
    if (value.kind === "length") return binary("+", value, this.#length);
    if (value.kind === "load" && this.#length > 0) return this.#load(value);
    // Linux shifts by the low five bits of X, where BPF elsewhere gives zero.
    if (value.kind === "binary" && shifts(value.operator) && value.right.kind !== "constant") {
      return binary("&", value, choice(compare(value.right, ">=", WORD_BITS), 0, ~0));
    }
    return value;
  }

  #load(read: Load): Value {
    const { base, offset, size } = read;
    if (offset >= FIRST_SPECIAL_OFFSET || (!base && offset + size <= this.#start)) return read;
    if (offset >= this.#start + this.#length) return load(size, read, -this.#length);
    if (base) return concatenated(size, (index) => this.#computedByte(Term.kept(base), offset + index));
    const field = this.#fields.find((field) => field.offset <= offset && offset < field.offset + field.size);
    if (field && field.source === undefined) {
      throw new HiddenFromKernel("it reads a part of the cooked header that the kernel does not have");
    }
    if (field?.offset === offset && field.size === size) return field.source!;
    if (size > 1) return concatenated(size, (index) => this.replace(load(1, read, index)));
    return binary("&", binary(">>", field!.source!, 8 * (field!.offset + field!.size - 1 - offset)), 0xff);
  }

  /** The byte `offset` past a base that only the packet tells, which may lie before, in or after the insertion. */
  #computedByte(base: Value, offset: number): Value {
    if (this.#heightOf(base) > MAX_INDEX_HEIGHT) throw new HiddenFromKernel("its byte indexes are nested too deeply");
    const end = this.#start + this.#length;
    if (offset >= end) return load(1, { base, offset }, -this.#length);
    let byte = load(1, { base: binary("+", base, offset - this.#length), offset: 0 });
    for (let position = Math.max(offset, this.#start); position < end; position++) {
      byte = choice(compare(base, "=", position - offset), this.replace(load(1, Term.START, position)), byte);
    }
    return choice(offset < this.#start && compare(base, "<", this.#start - offset), load(1, { base, offset }), byte);
  }

  #heightOf(value: Value): number {
    if (!this.#heights.has(value)) {
      this.#heights.set(value, 1 + Math.max(0, ...Term.partsOf(value).map((part) => this.#heightOf(part))));
    }
    return this.#heights.get(value)!;
  }
}

/** The graph of a condition as the kernel must test it. */
export function buildForKernel(builder: GraphBuilder, condition: Condition, linkType: number): Target {
  const { plain, tagged } = INSERTIONS[linkType] ?? { plain: NOTHING };
  const build = (insertion: Insertion) => {
    const view = new View(insertion);
    return builder.build(condition, true, false, new Rewriter((value) => view.replace(value)));
  };
  if (tagged === undefined) return build(plain);
  const whenTagged = build(tagged);
  return builder.build(tagged.unless, build(plain), whenTagged);
}
