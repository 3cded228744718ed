/** The errors of SMB: [MS-CIFS] section 2.2.2.4 and [MS-ERREF] section 2.3.1. */

import { hex, type ValueNames, valueNames } from "../../../dissect/mod.ts";

// deno-fmt-ignore
const NT_STATUSES = valueNames({
  0x00000000: "SUCCESS", 0x00000103: "PENDING", 0x0000010b: "NOTIFY_CLEANUP", 0x0000010c: "NOTIFY_ENUM_DIR",
  0x80000005: "BUFFER_OVERFLOW", 0x80000006: "NO_MORE_FILES", 0x8000002d: "STOPPED_ON_SYMLINK",
  0xc0000001: "UNSUCCESSFUL", 0xc0000002: "NOT_IMPLEMENTED", 0xc0000003: "INVALID_INFO_CLASS",
  0xc0000004: "INFO_LENGTH_MISMATCH", 0xc0000005: "ACCESS_VIOLATION", 0xc0000008: "INVALID_HANDLE",
  0xc000000d: "INVALID_PARAMETER", 0xc000000e: "NO_SUCH_DEVICE", 0xc000000f: "NO_SUCH_FILE",
  0xc0000010: "INVALID_DEVICE_REQUEST", 0xc0000011: "END_OF_FILE", 0xc0000013: "NO_MEDIA_IN_DEVICE",
  0xc0000016: "MORE_PROCESSING_REQUIRED", 0xc0000017: "NO_MEMORY", 0xc0000022: "ACCESS_DENIED",
  0xc0000023: "BUFFER_TOO_SMALL", 0xc0000024: "OBJECT_TYPE_MISMATCH", 0xc0000033: "OBJECT_NAME_INVALID",
  0xc0000034: "OBJECT_NAME_NOT_FOUND", 0xc0000035: "OBJECT_NAME_COLLISION", 0xc0000039: "OBJECT_PATH_INVALID",
  0xc000003a: "OBJECT_PATH_NOT_FOUND", 0xc000003b: "OBJECT_PATH_SYNTAX_BAD", 0xc0000043: "SHARING_VIOLATION",
  0xc0000044: "QUOTA_EXCEEDED", 0xc000004f: "EAS_NOT_SUPPORTED", 0xc0000054: "FILE_LOCK_CONFLICT",
  0xc0000055: "LOCK_NOT_GRANTED", 0xc0000056: "DELETE_PENDING", 0xc000005e: "NO_LOGON_SERVERS",
  0xc0000061: "PRIVILEGE_NOT_HELD", 0xc0000064: "NO_SUCH_USER", 0xc000006a: "WRONG_PASSWORD",
  0xc000006d: "LOGON_FAILURE", 0xc000006e: "ACCOUNT_RESTRICTION", 0xc000006f: "INVALID_LOGON_HOURS",
  0xc0000070: "INVALID_WORKSTATION", 0xc0000071: "PASSWORD_EXPIRED", 0xc0000072: "ACCOUNT_DISABLED",
  0xc0000073: "NONE_MAPPED", 0xc000007e: "RANGE_NOT_LOCKED", 0xc000007f: "DISK_FULL",
  0xc000009a: "INSUFFICIENT_RESOURCES", 0xc00000a2: "MEDIA_WRITE_PROTECTED", 0xc00000ab: "INSTANCE_NOT_AVAILABLE",
  0xc00000ac: "PIPE_NOT_AVAILABLE", 0xc00000ad: "INVALID_PIPE_STATE", 0xc00000ae: "PIPE_BUSY",
  0xc00000af: "ILLEGAL_FUNCTION", 0xc00000b0: "PIPE_DISCONNECTED", 0xc00000b1: "PIPE_CLOSING", 0xc00000b5: "IO_TIMEOUT",
  0xc00000ba: "FILE_IS_A_DIRECTORY", 0xc00000bb: "NOT_SUPPORTED", 0xc00000be: "BAD_NETWORK_PATH",
  0xc00000c3: "INVALID_NETWORK_RESPONSE", 0xc00000c9: "NETWORK_NAME_DELETED", 0xc00000ca: "NETWORK_ACCESS_DENIED",
  0xc00000cb: "BAD_DEVICE_TYPE", 0xc00000cc: "BAD_NETWORK_NAME", 0xc00000d0: "REQUEST_NOT_ACCEPTED",
  0xc00000d4: "NOT_SAME_DEVICE", 0xc00000d9: "PIPE_EMPTY", 0xc00000e5: "INTERNAL_ERROR",
  0xc0000101: "DIRECTORY_NOT_EMPTY", 0xc0000103: "NOT_A_DIRECTORY", 0xc000011f: "TOO_MANY_OPENED_FILES",
  0xc0000120: "CANCELLED", 0xc0000121: "CANNOT_DELETE", 0xc0000123: "FILE_DELETED", 0xc0000128: "FILE_CLOSED",
  0xc0000133: "TIME_DIFFERENCE_AT_DC", 0xc0000148: "INVALID_LEVEL", 0xc000014b: "PIPE_BROKEN",
  0xc000015b: "LOGON_TYPE_NOT_GRANTED", 0xc000018d: "TRUSTED_RELATIONSHIP_FAILURE", 0xc0000193: "ACCOUNT_EXPIRED",
  0xc0000199: "NOLOGON_WORKSTATION_TRUST_ACCOUNT", 0xc000019c: "FS_DRIVER_REQUIRED", 0xc0000203: "USER_SESSION_DELETED",
  0xc0000205: "INSUFF_SERVER_RESOURCES", 0xc0000224: "PASSWORD_MUST_CHANGE", 0xc0000225: "NOT_FOUND",
  0xc0000234: "ACCOUNT_LOCKED_OUT", 0xc0000257: "PATH_NOT_COVERED", 0xc0000275: "NOT_A_REPARSE_POINT",
  0xc000035c: "NETWORK_SESSION_EXPIRED",
});

export function ntStatusName(status: number): string {
  return NT_STATUSES.has(status) ? `STATUS_${NT_STATUSES.name(status)}` : `0x${hex(status, 8)}`;
}

// deno-fmt-ignore
const CLASSES: Readonly<Record<number, readonly [name: string, codes?: ValueNames]>> = {
  1: ["ERRDOS", valueNames({
    1: "ERRbadfunc", 2: "ERRbadfile", 3: "ERRbadpath", 4: "ERRnofids", 5: "ERRnoaccess", 6: "ERRbadfid", 7: "ERRbadmcb",
    8: "ERRnomem", 9: "ERRbadmem", 10: "ERRbadenv", 11: "ERRbadformat", 12: "ERRbadaccess", 13: "ERRbaddata",
    15: "ERRbaddrive", 16: "ERRremcd", 17: "ERRdiffdevice", 18: "ERRnofiles", 32: "ERRbadshare", 33: "ERRlock",
    80: "ERRfilexists", 230: "ERRbadpipe", 231: "ERRpipebusy", 232: "ERRpipeclosing", 233: "ERRnotconnected",
    234: "ERRmoredata",
  })],
  2: ["ERRSRV", valueNames({
    1: "ERRerror", 2: "ERRbadpw", 4: "ERRaccess", 5: "ERRinvnid", 6: "ERRinvnetname", 7: "ERRinvdevice", 49: "ERRqfull",
    50: "ERRqtoobig", 52: "ERRinvpfid", 64: "ERRsmbcmd", 65: "ERRsrverror", 67: "ERRfilespecs", 69: "ERRbadpermits",
    81: "ERRpaused", 82: "ERRmsgoff", 83: "ERRnoroom", 87: "ERRrmuns", 88: "ERRtimeout", 89: "ERRnoresource",
    90: "ERRtoomanyuids", 91: "ERRbaduid", 250: "ERRusempx", 251: "ERRusestd", 252: "ERRcontmpx", 0xffff: "ERRnosupport",
  })],
  3: ["ERRHRD", valueNames({
    19: "ERRnowrite", 20: "ERRbadunit", 21: "ERRnotready", 22: "ERRbadcmd", 23: "ERRdata", 24: "ERRbadreq",
    25: "ERRseek", 26: "ERRbadmedia", 27: "ERRbadsector", 28: "ERRnopaper", 29: "ERRwrite", 30: "ERRread",
    31: "ERRgeneral", 32: "ERRbadshare", 33: "ERRlock", 34: "ERRwrongdisk", 39: "ERRdiskfull",
  })],
  0xff: ["ERRCMD"],
};

export function dosErrorName(errorClass: number, code: number): string {
  const [name, codes] = CLASSES[errorClass] ?? [];
  return name === undefined ? `ERROR: Unknown error (${errorClass},${code})` : `${name} - ${codes?.get(code) ?? code}`;
}
