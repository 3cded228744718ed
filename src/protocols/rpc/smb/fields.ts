import { type Fields, fields } from "../../../dissect/mod.ts";

/** Keys in upper case are the labels of the text. Times are seconds since 1970. */
// deno-fmt-ignore
export const SMB_FIELDS = fields({
  cmd: "uint", errorClass: "uint", errorCode: "uint", ntStatus: "uint", flags: "uint", flags2: "uint",
  response: ["bool", "flags.response"], tid: "uint", pid: "uint", uid: "uint", mid: "uint", wct: "uint", bcc: "uint",
  trans2Command: ["uint", "trans2.cmd"], transName: "string",

  Dialect: ["string", "dialect.name"], DialectIndex: ["uint", "dialect.index"], SecMode: ["uint", "sm"],
  MaxMux: ["uint", "max_mpx_count"], MaxMpx: ["uint", "max_mpx_count"], NumVcs: ["uint", "max_vcs"],
  MaxVcs: ["uint", "max_vcs"], MaxBuffer: ["uint", "max_buf"], MaxXMit: ["uint", "max_buf"], RawSize: ["uint", "max_raw"],
  SessionKey: ["uint", "session_key"], Capabilities: ["uint", "server_cap"], ServerTime: ["float", "server_date_time"],
  TimeZone: ["uint", "server_timezone"], VcNumber: ["uint", "vc"], PassLen: ["uint", "pwlen"],
  CaseInsensitivePasswordLength: ["uint", "ansi_pwlen"], CaseSensitivePasswordLength: ["uint", "unicode_pwlen"],
  SecurityBlobLength: ["uint", "security_blob_len"], Action: ["uint", "action"], Off2: ["uint", "andxoffset"],
  Flags: ["uint", "command_flags"], Share: ["string", "path"], ServiceType: ["string", "service"],

  Path: ["string", "file"], File: ["string", "file"], OldPath: ["string", "old_file"], NewPath: ["string", "file"],
  Handle: ["uint", "fid"], Fid: ["uint", "fid"], Mode: ["uint", "mode"], Access: ["uint", "access"],
  Attribute: ["uint", "file_attribute"], SearchAttrib: ["uint", "search.attribute"], Size: ["uint", "file_size"],
  Time: ["float", "last_write.time"], Offset: ["uint", "offset"], OffsetHigh: ["uint", "offset_high"],
  Count: ["uint", "count"], CountLeft: ["uint", "remaining"], MaxCount: ["uint", "maxcount"],
  MinCount: ["uint", "mincount"], TimeOut: ["uint", "timeout"], DataSize: ["uint", "data_len"],
  OFun: ["uint", "open.function"], Type: ["uint", "file_type"], FileType: ["uint", "file_type"],
  State: ["uint", "ipc_state"], DeviceState: ["uint", "ipc_state"], FileID: ["uint", "server_fid"],
  WMode: ["uint", "write.mode"], LockType: ["uint", "lock.type"], UnlockCount: ["uint", "locking.num_unlocks"],
  LockCount: ["uint", "locking.num_locks"], Process: ["uint", "lock.pid"], Length: ["uint", "lock.length"],
  TotalUnits: ["uint", "units"], BlocksPerUnit: ["uint", "bpu"], BlockSize: ["uint", "blocksize"],
  FreeUnits: ["uint", "free_units"], ReverbCount: ["uint", "echo.count"], SequenceNum: ["uint", "echo.seq_num"],
  Source: ["string", "originator_name"], Destination: ["string", "destination_name"], GroupID: ["uint", "mgid"],

  NameLen: ["uint", "file_name_len"], RootDirectoryFid: ["uint", "rfid"], AccessMask: ["uint", "access_mask"],
  AllocationSize: ["bigint", "alloc_size64"], ExtFileAttributes: ["uint", "file_attribute"],
  ShareAccess: ["uint", "share_access"], CreateDisposition: ["uint", "create.disposition"],
  CreateOptions: ["uint", "create_options"], ImpersonationLevel: ["uint", "impersonation.level"],
  SecurityFlags: ["uint", "security.flags"], OplockLevel: ["uint", "oplock.level"],
  CreateAction: ["uint", "create.action"], CreateTime: ["float", "create.time"],
  LastAccessTime: ["float", "access.time"], LastWriteTime: ["float", "last_write.time"],
  ChangeTime: ["float", "change.time"], EndOfFile: ["bigint", "end_of_file"], Directory: ["uint", "is_directory"],

  TotParamCnt: ["uint", "tpc"], TotParam: ["uint", "tpc"], TotDataCnt: ["uint", "tdc"], TotData: ["uint", "tdc"],
  MaxParmCnt: ["uint", "mpc"], MaxParam: ["uint", "mpc"], MaxDataCnt: ["uint", "mdc"], MaxData: ["uint", "mdc"],
  MaxSCnt: ["uint", "msc"], MaxSetup: ["uint", "msc"], TransFlags: ["uint", "command_flags"], ParamCnt: ["uint", "pc"],
  ParamOff: ["uint", "po"], ParamDisp: ["uint", "pd"], DataCnt: ["uint", "dc"], DataOff: ["uint", "data_offset"],
  DataDisp: ["uint", "data_disp"], SUCnt: ["uint", "sc"], Lsetup: ["uint", "sc"], SetupCnt: ["uint", "sc"],
  SearchCount: ["uint", "search_count"], Level: ["uint", "info_level"], EOS: ["uint", "end_of_search"],
  LastNameOfs: ["uint", "last_name_offset"],
});
export type SmbFields = Fields<typeof SMB_FIELDS>;
