/** The fields of every version of OpenFlow. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  message: "group",
  version: "uint",
  type: "uint",
  length: "uint",
  xid: "uint",
  data: "bytes",
  errorType: ["uint", "error.type"],
  errorCode: ["uint", "error.code"],
  helloElement: ["uint", "hello.type"],
  versions: ["uint", "hello.bitmap"],
  vendor: "uint",
  subtype: "uint",
  datapathId: "bigint",
  nBuffers: "uint",
  nTables: "uint",
  auxiliaryId: "uint",
  capabilities: "uint",
  actions: "uint",
  configFlags: "uint",
  missSendLen: "uint",
  bufferId: "uint",
  totalLen: "uint",
  inPort: "uint",
  outPort: "uint",
  reason: "uint",
  port: "group",
  portNo: "uint",
  hwAddr: "mac",
  portName: "string",
  portConfig: "uint",
  portMask: "uint",
  portState: "uint",
  portCurr: "uint",
  portAdvertised: "uint",
  portSupported: "uint",
  portPeer: "uint",
  portCurrSpeed: "uint",
  portMaxSpeed: "uint",
  match: "group",
  wildcards: "uint",
  ethSrc: "mac",
  ethDst: "mac",
  dlVlan: "uint",
  dlVlanPcp: "uint",
  dlType: "uint",
  nwTos: "uint",
  nwProto: "uint",
  nwSrc: "ipv4",
  nwDst: "ipv4",
  tpSrc: "uint",
  tpDst: "uint",
  action: "group",
  actionType: "uint",
  actionLen: "uint",
  maxLen: "uint",
  cookie: "bigint",
  command: "uint",
  idleTimeout: "uint",
  hardTimeout: "uint",
  priority: "uint",
  flags: "uint",
  durationSec: "uint",
  durationNsec: "uint",
  statsType: "uint",
  entry: "group",
  tableId: "uint",
  tableName: "string",
  tableConfig: "uint",
  maxEntries: "uint",
  flowCount: "uint",
  packetCount: "bigint",
  byteCount: "bigint",
  lookupCount: "bigint",
  matchedCount: "bigint",
  rxPackets: "bigint",
  txPackets: "bigint",
  rxBytes: "bigint",
  txBytes: "bigint",
  rxDropped: "bigint",
  txDropped: "bigint",
  rxErrors: "bigint",
  txErrors: "bigint",
  rxFrameErr: "bigint",
  rxOverErr: "bigint",
  rxCrcErr: "bigint",
  collisions: "bigint",
  mfrDesc: "string",
  hwDesc: "string",
  swDesc: "string",
  serialNum: "string",
  dpDesc: "string",
  queueId: "uint",
  queueProperty: "uint",
  queueRate: "uint",
  role: "uint",
  generationId: "bigint",
  packetInMask: "uint",
  portStatusMask: "uint",
  flowRemovedMask: "uint",
  maskIndex: ["uint", "bsn.index"],
  mask: ["ipv4", "bsn.mask"],
  mirroring: ["uint", "bsn.report_mirror_ports"],
  copyStage: ["uint", "bsn.copy_stage"],
  service: ["uint", "bsn.service"],
  shellText: ["string", "bsn.shell"],
  shellStatus: ["uint", "bsn.status"],
});
export type OpenflowFields = Fields<typeof FIELDS>;

export type Printer = (data: Bytes, out: Emitter, field: OpenflowFields) => void;

/** A kind of message, action or statistic. Its length is that of the body. */
interface Kind {
  readonly name: string;
  readonly length: number;
  readonly isFixed: boolean;
  readonly print?: Printer;
}
export type Kinds = Readonly<Record<number, Kind | undefined>>;

export function exactly(length: number, name: string, print?: Printer): Kind {
  return { name, length, isFixed: true, print };
}

export function atLeast(length: number, name: string, print?: Printer): Kind {
  return { name, length, isFixed: false, print };
}

export function fits(kind: Kind, body: Bytes): boolean {
  return kind.isFixed ? body.length === kind.length : body.length >= kind.length;
}
