/** The loop behind `protochain`, the only one in any filter. */

import type { HeaderChain } from "../graph/terms.ts";
import { IpProtocol, IPV4, IPV6 } from "../numbers.ts";
import { Label } from "./assembler.ts";
import { ALU_BITS, Class, FROM_X, Jump, LDX_MSH, Mode, SIZE_BITS, TAX } from "./instruction.ts";
import type { Machine } from "./machine.ts";

const { HOP_BY_HOP, DESTINATION_OPTIONS, ROUTING, FRAGMENT, AH } = IpProtocol;
const EXTENSION_HEADERS = [HOP_BY_HOP, DESTINATION_OPTIONS, ROUTING, FRAGMENT];
const LOAD_BYTE = Class.LD | SIZE_BITS[1];

/** Leaves the chain's value in A. In the loop, A is the type of the header that lies X bytes into the datagram. */
export function emitHeaderChain(machine: Machine, { version, offset, wanted }: HeaderChain, scratchWord: number): void {
  const done = new Label();

  function leaveIfEqual(number: number, target: Label): void {
    const otherwise = new Label();
    machine.branch(Class.JMP | Jump["="], number, target, otherwise);
    machine.place(otherwise);
  }

  /** Steps over a header whose second byte gives its length, as `(byte + bias) * unit`. */
  function step(bias: number, unit: number, from: "this header" | "the datagram"): void {
    machine.emit(LOAD_BYTE | Mode.IND, offset);
    machine.store(Class.ST, scratchWord, undefined);
    machine.emit(LOAD_BYTE | Mode.IND, offset + 1);
    machine.emit(Class.ALU | ALU_BITS["+"], bias);
    machine.emit(Class.ALU | ALU_BITS["*"], unit);
    if (from === "this header") machine.emit(Class.ALU | ALU_BITS["+"] | FROM_X);
    machine.emit(TAX);
    machine.emit(Class.LD | Mode.MEM, scratchWord);
    machine.jump(loop);
  }

  machine.emit(LOAD_BYTE | Mode.ABS, offset + (version === 4 ? IPV4.PROTOCOL : IPV6.NEXT_HEADER));
  if (version === 4) machine.emit(LDX_MSH, offset);
  else machine.emit(Class.LDX | Mode.IMM, IPV6.HEADER_LENGTH);
  machine.forgetRegisters();
  machine.memory = machine.memory.map((value, word) => word === scratchWord ? undefined : value);

  const loop = machine.arrive();
  const extension = new Label();
  const authentication = new Label();
  leaveIfEqual(wanted, done);
  if (version === 6) EXTENSION_HEADERS.forEach((type) => leaveIfEqual(type, extension));
  machine.branch(Class.JMP | Jump["="], AH, authentication, done);
  machine.place(authentication);
  // libpcap measures from the start of the datagram here, and filters keep its meaning.
  step(2, 4, "the datagram");
  if (version === 6) {
    machine.place(extension);
    step(1, 8, "this header");
  }
  machine.place(done);
}
