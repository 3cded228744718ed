/** Classic BPF in native memory. libpcap's bpf_program and Linux's sock_fprog agree on little-endian machines. */

interface NativeInstruction {
  readonly code: number;
  readonly jt: number;
  readonly jf: number;
  readonly k: number;
}

const Layout = { CODE: 0, JT: 2, JF: 3, K: 4, SIZE: 8 } as const;
/** A count and a pointer. */
export const PROGRAM_HEADER_SIZE = 16;
const POINTER_OFFSET = 8;

/** The header with the instructions behind it, in one buffer so that neither can be collected alone. */
export function nativeProgram(instructions: readonly NativeInstruction[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(PROGRAM_HEADER_SIZE + instructions.length * Layout.SIZE);
  const view = new DataView(bytes.buffer);
  const address = Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes));
  view.setUint32(0, instructions.length, true);
  view.setBigUint64(POINTER_OFFSET, address + BigInt(PROGRAM_HEADER_SIZE), true);
  for (const [index, { code, jt, jf, k }] of instructions.entries()) {
    const at = PROGRAM_HEADER_SIZE + index * Layout.SIZE;
    view.setUint16(at + Layout.CODE, code, true);
    view.setUint8(at + Layout.JT, jt);
    view.setUint8(at + Layout.JF, jf);
    view.setUint32(at + Layout.K, k, true);
  }
  return bytes;
}
