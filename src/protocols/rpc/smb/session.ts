/** The commands that open a session and connect it to a share: [MS-CIFS] sections 2.2.4.52 to 2.2.4.55. */

import { type Block, openBytes, printBlock, printWords } from "./block.ts";
import type { Layout } from "./cursor.ts";
import {
  ASCII,
  DECIMAL16,
  DECIMAL32,
  DOS_TIME,
  HEX16,
  HEX32,
  HEX8,
  NT_TIME,
  padded,
  STRING,
  TYPED_ASCII,
} from "./formats.ts";

/** The next command of a chain, and where it is. */
export const AND_X: Layout = { Com2: HEX16, Off2: DECIMAL16 };

const CORE_WORDS = 1, LAN_MANAGER_WORDS = 13, NT_WORDS = 17;
const LAN_MANAGER_SETUP_WORDS = 10, EXTENDED_SETUP_WORDS = 12, EXTENDED_SETUP_REPLY_WORDS = 4;

export function negotiate(block: Block): void {
  printWords(block, {});
  openBytes(block).printRepeated({ Dialect: TYPED_ASCII });
}

export function negotiated(block: Block): void {
  const { words, wordCount } = block, { out } = words;
  if (wordCount === CORE_WORDS) {
    out.text("Core Protocol\n");
    words.print({ DialectIndex: DECIMAL16 });
  } else if (wordCount === LAN_MANAGER_WORDS) {
    out.text("Coreplus/Lanman1/Lanman2 Protocol\n");
    words.print({ DialectIndex: DECIMAL16, SecMode: HEX16, MaxXMit: DECIMAL16, MaxMux: DECIMAL16, MaxVcs: DECIMAL16 });
    words.print({ BlkMode: HEX16, SessionKey: HEX32, ServerTime: DOS_TIME, TimeZone: DECIMAL16, Res: HEX32 });
  } else if (wordCount === NT_WORDS) {
    out.text("NT1 Protocol\n");
    words.print({ DialectIndex: DECIMAL16, SecMode: HEX8, MaxMux: DECIMAL16, NumVcs: DECIMAL16, MaxBuffer: DECIMAL32 });
    words.print({
      RawSize: DECIMAL32,
      SessionKey: HEX32,
      Capabilities: HEX32,
      ServerTime: NT_TIME,
      TimeZone: DECIMAL16,
    });
    out.text("CryptKey=");
  }
  words.dumpRest();
  openBytes(block).dump();
}

export function setUp(block: Block): void {
  const { words, wordCount } = block;
  words.print({ Com2: HEX8, Res1: HEX8, Off2: DECIMAL16, MaxBuffer: DECIMAL16, MaxMpx: DECIMAL16 });
  words.print({ VcNumber: DECIMAL16, SessionKey: HEX32 });
  if (wordCount === LAN_MANAGER_SETUP_WORDS) words.print({ PassLen: DECIMAL16 });
  else if (wordCount === EXTENDED_SETUP_WORDS) words.print({ SecurityBlobLength: DECIMAL16 });
  else words.print({ CaseInsensitivePasswordLength: DECIMAL16, CaseSensitivePasswordLength: DECIMAL16 });
  words.print({ Res: HEX32, Capabilities: HEX32 }).out.text("Pass1&Pass2&Account&Domain&OS&LanMan=\n");
  words.dumpRest();
  openBytes(block).dump();
}

export function wasSetUp(block: Block): void {
  block.words.print({ ...AND_X, Action: HEX16 });
  printWords(block, block.wordCount === EXTENDED_SETUP_REPLY_WORDS ? { SecurityBlobLength: DECIMAL16 } : {});
  openBytes(block).dump();
}

export function connect(block: Block): void {
  const { words } = block, { out, data } = words;
  words.print({ ...AND_X, Flags: HEX16, PassLen: DECIMAL16 });
  out.text("Passwd&Path&Device=\n");
  // The text only dumps the share's name.
  const password = out.recording ? data.u16le(words.at - 2) : undefined;
  printBlock(block, [{}, password === undefined ? undefined : { Share: padded(password, STRING), ServiceType: ASCII }]);
}
