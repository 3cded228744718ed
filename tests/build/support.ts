import assert from "node:assert/strict";
import { createSavefile } from "../../mod.ts";
import { Folder } from "../support/folder.ts";

export const hex = (digits: string) => Uint8Array.fromHex(digits.replaceAll(" ", ""));

const CHECKSUMS = ["ip", "tcp", "udp", "icmp", "icmpv6"].map((name) => `${name}.checksum.status`);

/** What tshark makes of each packet: these fields, its checksums as digits (1 is good), and its complaints. */
export async function tshark(packets, fields: string[] = []) {
  using folder = new Folder();
  const file = await createSavefile(folder.path("in.pcapng"), { format: "pcapng" });
  for (const packet of packets) await file.write(packet);
  await file.close();
  const args = [
    ...["-n", "-r", folder.path("in.pcapng"), "-T", "fields"],
    ...["ip", "tcp", "udp"].flatMap((name) => ["-o", `${name}.check_checksum:TRUE`]),
    ...[...CHECKSUMS, "_ws.malformed", ...fields].flatMap((name) => ["-e", name]),
  ];
  const { success, stdout, stderr } = await new Deno.Command("tshark", { args }).output();
  assert.ok(success, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout).split("\n").slice(0, -1).map((line) => {
    const values = line.split("\t"), checksums = values.splice(0, CHECKSUMS.length).join("").replaceAll(",", "");
    return { checksums, isMalformed: values.shift() !== "", values };
  });
}
