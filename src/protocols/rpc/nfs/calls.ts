/** The arguments of NFS procedures: RFC 1094 section 2.2 and RFC 1813 section 3.3. */

import { bitNames, hex } from "../../../dissect/mod.ts";
import { FILE_TYPES, readNewAttributes } from "./attributes.ts";
import { type Body, printEntry, printHandle, printName, STABILITIES } from "./body.ts";

const BLOCK_DEVICE = 3, CHARACTER_DEVICE = 4;
const FULL_ACCESS = 0x3f;
const ACCESS = bitNames([
  [0x01, "NFS_ACCESS_READ"],
  [0x02, "NFS_ACCESS_LOOKUP"],
  [0x04, "NFS_ACCESS_MODIFY"],
  [0x08, "NFS_ACCESS_EXTEND"],
  [0x10, "NFS_ACCESS_DELETE"],
  [0x20, "NFS_ACCESS_EXECUTE"],
], { separator: "|" });

export function setattr(body: Body): void {
  printHandle(body);
  if (body.isV3 && body.out.recording) readNewAttributes(body);
}

export function access(body: Body): void {
  printHandle(body);
  const wanted = body.field.accessCheck(body.u32());
  if (wanted > FULL_ACCESS) body.out.print` ${hex(wanted, 4)}`;
  else if (wanted !== 0) body.out.print` ${wanted === FULL_ACCESS ? "NFS_ACCESS_FULL" : ACCESS.list(wanted)}`;
}

/** For `read` and `commit`. */
export function range(body: Body): void {
  printHandle(body);
  const offset = body.field.offset(body.isV3 ? body.u64() : BigInt(body.u32()));
  body.out.print` ${body.field.count(body.u32())} bytes @ ${offset}`;
}

export function write(body: Body): void {
  const { out, field } = body;
  printHandle(body);
  if (!body.isV3) {
    const begin = body.u32(), offset = field.offset(BigInt(body.u32())), total = body.u32();
    return out.print` ${field.count(body.u32())} (${total}) bytes @ ${offset} (${begin})`;
  }
  const offset = field.offset(body.u64()), count = field.count(body.u32()), stability = field.stable(body.u32());
  out.print` ${body.u32()} (${count}) bytes @ ${offset}`;
  if (out.verbosity > 0) out.print` <${STABILITIES.name(stability)}>`;
}

export function symlink(body: Body): void {
  printEntry(body);
  body.out.text(" ->");
  const attributes = body.isV3 ? readNewAttributes(body) : "";
  printName(body, body.field.symlinkTarget);
  body.out.text(attributes);
}

export function mknod(body: Body): void {
  const { out, field } = body;
  printEntry(body);
  const type = field.type(body.u32()), attributes = readNewAttributes(body);
  out.print` ${FILE_TYPES.name(type).trimEnd()}`;
  if (out.verbosity > 0 && (type === BLOCK_DEVICE || type === CHARACTER_DEVICE)) {
    out.print` ${field.major(body.u32())}/${field.minor(body.u32())}`;
  }
  out.text(attributes);
}

export function rename(body: Body): void {
  printEntry(body);
  body.out.text(" ->");
  printEntry(body);
}

export function link(body: Body): void {
  printHandle(body);
  body.out.text(" ->");
  printEntry(body);
}

export function readdir(body: Body, hasMaximum: boolean = false): void {
  const { out, field } = body;
  printHandle(body);
  const cookie = field.cookie(body.isV3 ? body.u64() : BigInt(body.u32()));
  const verifier = body.isV3 ? field.verifier(body.u64()) : undefined;
  out.print` ${field.count(body.u32())} bytes @ ${BigInt.asIntN(64, cookie)}`;
  if (verifier === undefined || out.verbosity === 0) return;
  if (hasMaximum) out.print` max ${field.maxCount(body.u32())}`;
  out.print` verf ${hex(verifier, 16)}`;
}
