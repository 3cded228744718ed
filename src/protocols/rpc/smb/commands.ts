/** The commands of SMB, by the names that Samba gave them: [MS-CIFS] section 2.2.4. */

import { type Block, type Direction, openBytes, printWords } from "./block.ts";
import type { Layout } from "./cursor.ts";
import {
  ASCII,
  ATTRIBUTES,
  DECIMAL16,
  DECIMAL32,
  DECIMAL64,
  DECIMAL8,
  HEX16,
  HEX32,
  NT_TIME,
  padded,
  STRING,
  TYPED_ASCII,
  TYPED_STRING,
  UNIX_TIME,
} from "./formats.ts";
import { AND_X, connect, negotiate, negotiated, setUp, wasSetUp } from "./session.ts";
import { transaction, transaction2 } from "./transaction.ts";

export type Command = readonly [name: string, request?: Direction, reply?: Direction];

const HANDLE: Layout = { Handle: DECIMAL16 },
  COUNT: Layout = { Count: DECIMAL16 },
  PATH: Layout = { Path: TYPED_STRING };
const TWO_PATHS: Layout = { OldPath: TYPED_STRING, NewPath: TYPED_STRING };
const FILE: Layout = { Attribute: ATTRIBUTES, Time: UNIX_TIME, Size: DECIMAL32 };
const PARTIES: Layout = { Source: TYPED_ASCII, Destination: TYPED_ASCII };

const BY_HANDLE: Direction = [HANDLE], BY_PATH: Direction = [undefined, PATH], COUNTED: Direction = [COUNT];
const CREATE: Direction = [{ Attribute: ATTRIBUTES, Time: UNIX_TIME }, PATH];
const TRANSFER: Direction = [{ ...HANDLE, ...COUNT, Offset: DECIMAL32, CountLeft: DECIMAL16 }];
const LOCK: Direction = [{ ...HANDLE, Count: DECIMAL32, Offset: DECIMAL32 }];
const SEARCH: Direction = [{ MaxCount: DECIMAL16, SearchAttrib: ATTRIBUTES }, PATH];
const COPY: Direction = [{ TreeID2: DECIMAL16, OFun: HEX16, Flags: HEX16 }, TWO_PATHS];
const READ_BLOCK: Direction = [
  { ...HANDLE, Offset: DECIMAL32, MaxCount: DECIMAL16, MinCount: DECIMAL16, TimeOut: DECIMAL32, Res: DECIMAL16 },
];
// deno-fmt-ignore
const WRITE_BLOCK: Direction = [{
  ...HANDLE, ...COUNT, Res: HEX16, Offset: DECIMAL32, TimeOut: DECIMAL32, WMode: HEX16, Res2: HEX32,
  DataSize: DECIMAL16, DataOff: DECIMAL16,
}];

/** Those whose words begin with {@link AND_X}. */
export const CHAINING: readonly number[] = [0x24, 0x2d, 0x2e, 0x2f, 0x73, 0x74, 0x75, 0xa2];

// deno-fmt-ignore
export const COMMANDS: Readonly<Record<number, Command>> = {
  0x00: ["SMBmkdir", BY_PATH],
  0x01: ["SMBrmdir", BY_PATH],
  0x02: ["SMBopen", [{ Mode: HEX16, Attribute: ATTRIBUTES }, PATH], [{ ...HANDLE, ...FILE, Access: HEX16 }]],
  0x03: ["SMBcreate", CREATE, BY_HANDLE],
  0x04: ["SMBclose", [{ ...HANDLE, Time: UNIX_TIME }]],
  0x05: ["SMBflush", BY_HANDLE],
  0x06: ["SMBunlink", [{ SearchAttrib: ATTRIBUTES }, PATH]],
  0x07: ["SMBmv", [{ SearchAttrib: ATTRIBUTES }, TWO_PATHS]],
  0x08: ["SMBgetatr", BY_PATH, [FILE]],
  0x09: ["SMBsetatr", CREATE],
  0x0a: ["SMBread", TRANSFER, COUNTED],
  0x0b: ["SMBwrite", TRANSFER, COUNTED],
  0x0c: ["SMBlock", LOCK],
  0x0d: ["SMBunlock", LOCK],
  0x0e: ["SMBctemp", CREATE, [HANDLE, PATH]],
  0x0f: ["SMBmknew", CREATE, BY_HANDLE],
  0x10: ["SMBchkpth", BY_PATH],
  0x11: ["SMBexit"],
  0x12: ["SMBlseek", [{ ...HANDLE, Mode: HEX16, Offset: DECIMAL32 }], [{ Offset: DECIMAL32 }]],
  0x13: ["SMBlockread", TRANSFER, COUNTED],
  0x14: ["SMBwriteunlock", TRANSFER, COUNTED],
  0x1a: ["SMBreadbraw", READ_BLOCK],
  0x1b: ["SMBreadBmpx", READ_BLOCK],
  0x1c: ["SMBreadBs"],
  0x1d: ["SMBwritebraw", WRITE_BLOCK],
  0x1e: ["SMBwriteBmpx", WRITE_BLOCK],
  0x1f: ["SMBwriteBs"],
  0x20: ["SMBwritec", undefined, COUNTED],
  0x22: ["SMBsetattrE", BY_HANDLE],
  0x23: ["SMBgetattrE", BY_HANDLE],
  0x24: ["SMBlockingX", lockRanges, [AND_X]],
  0x25: ["SMBtrans", transaction, transaction],
  0x26: ["SMBtranss"],
  0x27: ["SMBioctl"],
  0x28: ["SMBioctls"],
  0x29: ["SMBcopy", COPY, COUNTED],
  0x2a: ["SMBmove", COPY, COUNTED],
  0x2b: ["SMBecho", [{ ReverbCount: DECIMAL16 }], [{ SequenceNum: DECIMAL16 }]],
  0x2c: ["SMBwriteclose", [{ ...HANDLE, ...COUNT, Offset: DECIMAL32, Time: UNIX_TIME }], COUNTED],
  0x2d: ["SMBopenX", [{
    ...AND_X, Flags: HEX16, Mode: HEX16, SearchAttrib: ATTRIBUTES, Attribute: ATTRIBUTES, Time: UNIX_TIME, OFun: HEX16,
    Size: DECIMAL32, TimeOut: DECIMAL32, Res: HEX32,
  }, { Path: STRING }], [{
    ...AND_X, ...HANDLE, ...FILE, Access: HEX16, Type: HEX16, State: HEX16, Action: HEX16, FileID: HEX32, Res: HEX16,
  }]],
  0x2e: ["SMBreadX", [{
    ...AND_X, ...HANDLE, Offset: DECIMAL32, MaxCount: DECIMAL16, MinCount: DECIMAL16, TimeOut: DECIMAL32,
    CountLeft: DECIMAL16,
  }], [{ ...AND_X, CountLeft: DECIMAL16, Res: HEX32, DataSize: DECIMAL16, DataOff: DECIMAL16 }]],
  0x2f: ["SMBwriteX", [{
    ...AND_X, ...HANDLE, Offset: DECIMAL32, TimeOut: DECIMAL32, WMode: HEX16, CountLeft: DECIMAL16, Res: HEX16,
    DataSize: DECIMAL16, DataOff: DECIMAL16,
  }], [{ ...AND_X, ...COUNT, CountLeft: DECIMAL16, Res: HEX32 }]],
  0x32: ["SMBtrans2", transaction2, transaction2],
  0x33: ["SMBtranss2"],
  0x34: ["SMBfindclose", BY_HANDLE],
  0x35: ["SMBfindnclose", BY_HANDLE],
  0x70: ["SMBtcon", [undefined, { Share: TYPED_ASCII }], [{ MaxXMit: DECIMAL16, TreeId: DECIMAL16 }]],
  0x71: ["SMBtdis"],
  0x72: ["SMBnegprot", negotiate, negotiated],
  0x73: ["SMBsesssetupX", setUp, wasSetUp],
  0x74: ["SMBulogoffX"],
  0x75: ["SMBtconX", connect, [AND_X, { ServiceType: ASCII }]],
  0x80: ["SMBdskattr", undefined, [{
    TotalUnits: DECIMAL16, BlocksPerUnit: DECIMAL16, BlockSize: DECIMAL16, FreeUnits: DECIMAL16, Media: HEX16,
  }]],
  0x81: ["SMBsearch", SEARCH, COUNTED],
  0x82: ["SMBffirst", SEARCH, COUNTED],
  0x83: ["SMBfunique", SEARCH, COUNTED],
  0x84: ["SMBfclose", SEARCH, COUNTED],
  0xa0: ["SMBnttrans"],
  0xa1: ["SMBnttranss"],
  0xa2: ["SMBntcreateX", [{
    ...AND_X, Res: DECIMAL8, NameLen: DECIMAL16, Flags: HEX32, RootDirectoryFid: DECIMAL32, AccessMask: HEX32,
    AllocationSize: DECIMAL64, ExtFileAttributes: HEX32, ShareAccess: HEX32, CreateDisposition: HEX32,
    CreateOptions: HEX32, ImpersonationLevel: HEX32, SecurityFlags: DECIMAL8,
  }, { Path: STRING }], [{
    ...AND_X, OplockLevel: DECIMAL8, Fid: DECIMAL16, CreateAction: HEX32, CreateTime: NT_TIME, LastAccessTime: NT_TIME,
    LastWriteTime: NT_TIME, ChangeTime: NT_TIME, ExtFileAttributes: HEX32, AllocationSize: DECIMAL64,
    EndOfFile: DECIMAL64, FileType: HEX16, DeviceState: HEX16, Directory: DECIMAL8,
  }]],
  0xa4: ["SMBntcancel"],
  0xa5: ["SMBntrename", [{ SearchAttrib: ATTRIBUTES, Level: DECIMAL16 }, TWO_PATHS]],
  0xc0: ["SMBsplopen", [{ SetupLen: DECIMAL16, Mode: HEX16 }, PATH], BY_HANDLE],
  0xc1: ["SMBsplwr", BY_HANDLE],
  0xc2: ["SMBsplclose", BY_HANDLE],
  0xc3: ["SMBsplretq", [{ MaxCount: DECIMAL16, StartIndex: DECIMAL16 }], COUNTED],
  0xd0: ["SMBsends", [undefined, PARTIES]],
  0xd1: ["SMBsendb", [undefined, PARTIES]],
  0xd2: ["SMBfwdname"],
  0xd3: ["SMBcancelf"],
  0xd4: ["SMBgetmac"],
  0xd5: ["SMBsendstrt", [undefined, PARTIES], [{ GroupID: DECIMAL16 }]],
  0xd6: ["SMBsendend", [{ GroupID: DECIMAL16 }]],
  0xd7: ["SMBsendtxt", [{ GroupID: DECIMAL16 }]],
};

const LOCK_TYPE_OFFSET = 6, LARGE_RANGES = 0x10;

function lockRanges(block: Block): void {
  const isLarge = block.wordCount > 0 && block.words.data.u8(block.words.at + LOCK_TYPE_OFFSET) & LARGE_RANGES;
  printWords(block, {
    ...AND_X,
    ...HANDLE,
    LockType: HEX16,
    TimeOut: DECIMAL32,
    UnlockCount: DECIMAL16,
    LockCount: DECIMAL16,
  });
  openBytes(block).printRepeated(
    isLarge
      ? {
        Process: padded(0, DECIMAL16, 2),
        OffsetHigh: DECIMAL32,
        Offset: DECIMAL32,
        LengthHigh: DECIMAL32,
        Length: DECIMAL32,
      }
      : { Process: DECIMAL16, Offset: DECIMAL32, Length: DECIMAL32 },
  );
}
