/** The key logs of our recordings, and TLS 1.3 connections with whatever plain text a test needs. */

import { createCipheriv } from "node:crypto";
import { expandLabel } from "../../src/protocols/security/tls/key_schedule.ts";
import { bytes, text, u16, u32 } from "../../testdata/recipes/_bytes.ts";
import { KEY_LOG, RECORDS } from "../../testdata/recipes/_rfc8448.ts";
import { Folder } from "./folder.ts";
import { runOnPackets, testdata, timed } from "./packets.ts";
import { brief, connection } from "./streams.ts";

export const keysOf = (name: string): string => testdata(name).replace(/pcap$/, "keys");

/** The requests inside TLS, each in a few words. */
export async function requestsIn(packets, keyLog: string) {
  const { lines, stderr } = await runOnPackets(packets, ["--requests", "--json", "--keylog", keyLog]);
  return { briefs: lines.map((line) => JSON.parse(line)).filter(({ encrypted }) => encrypted).map(brief), stderr };
}

const secretOf = (label: string) => Uint8Array.fromHex(new RegExp(`${label} \\w+ (\\w+)`).exec(KEY_LOG)![1]);

/** It begins with the handshake of RFC 8448. */
export class SealedSession extends Folder {
  readonly turns = RECORDS.slice(0, 4).map(([side, record]) => ({ side, data: bytes(record) }));
  readonly keyLog = this.write("keys", KEY_LOG);
  readonly #sides = {
    client: { secret: secretOf("CLIENT_TRAFFIC_SECRET_0"), number: 0 },
    server: { secret: secretOf("SERVER_TRAFFIC_SECRET_0"), number: 0 },
  };

  /** The side's next record. */
  seal(side, content: string, type = 23): Uint8Array {
    const own = this.#sides[side], count = bytes("00".repeat(8), u32(own.number++));
    const nonce = expandLabel("sha256", own.secret, "iv", 12).map((byte, index) => byte ^ count[index]);
    const header = bytes("170303", u16(content.length + 17));
    const cipher = createCipheriv("aes-128-gcm", expandLabel("sha256", own.secret, "key", 16), nonce).setAAD(header);
    return bytes(header, cipher.update(bytes(text(content), Uint8Array.of(type))), cipher.final(), cipher.getAuthTag());
  }

  send(side, content: string, type = 23) {
    this.turns.push({ side, data: this.seal(side, content, type) });
    return this.turns.at(-1);
  }

  update(side) {
    const turn = this.send(side, "\x18\0\0\x01\0", 22);
    this.#sides[side] = { secret: expandLabel("sha256", this.#sides[side].secret, "traffic upd", 32), number: 0 };
    return turn;
  }

  async briefs(shape = {}): Promise<string[]> {
    return (await requestsIn(timed(...connection(this.turns, shape)), this.keyLog)).briefs;
  }
}
