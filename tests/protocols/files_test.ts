import assert from "node:assert/strict";
import { u32 } from "../../testdata/recipes/_bytes.ts";
import { overUdp, replyOverUdp } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, testdata, timed } from "../support/packets.ts";
import { runOn } from "../support/run.ts";

const values = async (name: string, field: string) =>
  (await runOn(testdata(name), "--fields", field)).lines.filter(Boolean);
const decoded = async (name: string, flags = "") => (await runOn(testdata(name), `-t --decode=smb ${flags}`)).stdout;
const summaries = async (name: string) => (await decoded(name)).match(/(NB[TF]|SMB).*/g);

function assertHolds(text: string, passages: string[]) {
  for (const passage of passages) assert.ok(text.includes(passage), passage);
}

Deno.test("SMB and NetBIOS are printed only on request", async () => {
  for (const name of ["netbios", "smb", "smb2"]) {
    assert.doesNotMatch((await runOn(testdata(name), "-vv")).stdout, /NBT|NBF|PACKET/);
  }
});

Deno.test("NetBIOS is named on UDP, TCP, LLC and IPX", async () => {
  assert.deepEqual(await summaries("netbios"), [
    "NBT UDP PACKET(137): QUERY; REQUEST; BROADCAST",
    "NBT UDP PACKET(137): REGISTRATION; REQUEST; BROADCAST",
    "NBT UDP PACKET(137): QUERY; POSITIVE; RESPONSE; UNICAST",
    "NBT UDP PACKET(138)",
    "NBT UDP PACKET(138)",
    "NBT Session Packet: Session Request",
    "NBT Session Packet: Session Reject, Called name not present",
    "NBT Session Packet: Session Message",
    "NBF Packet: Name Query, Destination=FILES           NameType=0x20 (Server), " +
    "Source=DESK            NameType=0x00 (Workstation)",
    "NBF Packet: Data Only/Last, RemoteSessionNumber=0x1, LocalSessionNumber=0x2 SMB PACKET: SMBclose (REQUEST)",
    "SMB PACKET: SMBtdis (REQUEST)",
  ]);
  assertHolds(await decoded("netbios", "-vv"), [
    "ResourceRecords:\nName=DESK            NameType=0x00 (Workstation)\nResType=0x20\n",
    "NumNames=0x1\nName=HOME            NameType=0x00 (Workstation)\t<GROUP> B <ACTIVE> \n",
    "Type=0xA (BackupListResponse)\nServerCount=0x2\nToken=0x1\nName=ONE\nName=TWO\n",
  ]);
});

Deno.test("SMB is printed in detail at -vv", async () => {
  assertHolds(await decoded("smb", "-vv"), [
    "smb_bcc=23\nDialect=LANMAN2.1\nDialect=NT LM 0.12\n",
    "ServerTime=Mon Jan  1 ",
    "SMB PACKET: SMBtconX (REQUEST) (CHAINED)\nCom2=0xFF\n",
    "Path=\\caf...txt\n",
    "NTError = STATUS_ACCESS_DENIED\n",
    "SMBError = ERRDOS - ERRbadfile\n",
    "TRANSACT2_FINDFIRST param_length=10 data_length=0\n",
    "Bad andX offset: 32 <= 32\n",
    `[000] 75 6E 6B 6E 6F 77 6E 20  74 6F 20 61 6C 6C        unknown  to all\n`,
    "SMB-over-TCP packet:(raw data or continuation?)\n",
  ]);
});

Deno.test("SMB 2 and 3 are named, compounded or transformed", async () => {
  assert.deepEqual((await summaries("smb2"))?.slice(2), [
    "SMB2 PACKET: TREE_CONNECT (REQUEST)",
    "SMB2 PACKET: CREATE (REQUEST), SMB2 PACKET: READ (REQUEST)",
    "SMB2 PACKET: CREATE (REPLY) STATUS_PENDING",
    "SMB2 PACKET: CREATE (REQUEST)",
    "SMB3 PACKET: encrypted, length 100, session 0xABC",
    "SMB3 PACKET: compressed, length 4096, algorithm 2",
  ]);
  assertHolds(await decoded("smb2", "-vv"), ["Tree ID       =  9 (0x9)\nSession ID    =  0xABC\nPath=note\n"]);
});

Deno.test("fields hold what the text of file services leaves out or misreads", async () => {
  for (
    const [name, field, wanted] of [
      ["portmap", "portmap.port", ["0", "0", "0", "2049", "635"]],
      ["nfs_framing", "nfs.procedure_v4", ["1", "1"]],
      ["netbios", "browser.period", ["60000"]],
      ["netbios", "nbss.called_name", ["FILES<20>"]],
      ["smb", "smb.server_date_time", ["1704110400"]],
      ["smb", "smb.service", ["A:"]],
      ["smb2", "smb2.filename", ["note", "a,b"]],
      ["afs_databases", "afs.vldb.server", ["0.0.0.1,0.0.0.2", "0.0.0.14"]],
    ] as const
  ) {
    assert.deepEqual([field, await values(name, field)], [field, wanted]);
  }
});

Deno.test("text forgets an NFS call after 64 others, as tcpdump does, and fields do not", async () => {
  const calls = Array.from({ length: 65 }, (_, xid) => overUdp(2049, u32(xid, 0, 2, 100003, 3, 0, 0, 0, 0, 0)));
  const packets = timed(...calls, ...[0, 1].map((xid) => replyOverUdp(2049, u32(xid, 1, 0, 0, 0, 0))));
  const { lines } = await runOnPackets(packets, []);
  assert.deepEqual(lines.slice(-2).map((line) => line.split("reply ok ")[1]), ["24", "24 null"]);
  assert.deepEqual((await runOnPackets(packets, ["--fields", "rpc.procedure"])).lines.slice(-2), ["0", "0"]);
});
