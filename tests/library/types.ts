/** This is never run. The type check of the tests passes only if these types are right. */

import { createSavefile, dissect, type FieldValue, openSavefile, type Packet } from "../../mod.ts";

export async function types(name: string, anyBytes: Uint8Array): Promise<unknown[]> {
  const [packet] = await Array.fromAsync(await openSavefile("")), fields = dissect(packet);
  const port: number | undefined = fields.get("tcp.dstport"), names: string[] = fields.getAll("dns.qry.name");
  const syn: boolean | undefined = fields.layer("tcp")!.find("tcp.flags.syn"),
    other: FieldValue | undefined = fields.get(name);
  // @ts-expect-error: An address is a string.
  const wrong: number | undefined = fields.get("ip.src");
  const own: Packet = { ...packet, data: anyBytes };
  await (await createSavefile("")).write(own);
  const blob = new Blob([packet.data, fields.data, fields.layers[0].payload, fields.get("tcp.payload")!]);
  return [port, names, syn, other, wrong, blob, await crypto.subtle.digest("SHA-256", packet.data)];
}
