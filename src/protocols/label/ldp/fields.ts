/** LDP's fields. */

import { type Bytes, type Emitter, type Fields, fields } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";

export const FIELDS = fields({
  version: ["uint", "hdr.version"],
  pduLength: ["uint", "hdr.pdu_len"],
  lsr: ["ipv4", "hdr.ldpid.lsr"],
  labelSpace: ["uint", "hdr.ldpid.lsid"],
  message: ["group", "msg"],
  messageType: ["uint", "msg.type"],
  messageLength: ["uint", "msg.len"],
  messageId: ["uint", "msg.id"],
  tlv: ["group", "msg.tlv"],
  tlvType: ["uint", "msg.tlv.type"],
  tlvLength: ["uint", "msg.tlv.len"],
  holdTime: ["uint", "msg.tlv.hello.hold"],
  targeted: ["bool", "msg.tlv.hello.targeted"],
  requested: ["bool", "msg.tlv.hello.requested"],
  sequence: ["uint", "msg.tlv.hello.cnf_seqno"],
  transport4: ["ipv4", "msg.tlv.ipv4.taddr"],
  transport6: ["ipv6", "msg.tlv.ipv6.taddr"],
  listFamily: ["uint", "msg.tlv.addrl.addr_family"],
  address: ["ip", "msg.tlv.addrl.addr"],
  sessionVersion: ["uint", "msg.tlv.sess.ver"],
  keepalive: ["uint", "msg.tlv.sess.ka"],
  onDemand: ["bool", "msg.tlv.sess.advbit"],
  loopDetection: ["bool", "msg.tlv.sess.ldetbit"],
  label: ["uint", "msg.tlv.generic.label"],
  status: ["uint", "msg.tlv.status.data"],
  fatal: ["bool", "msg.tlv.status.ebit"],
  cause: ["uint", "msg.tlv.status.msg.id"],
  restartFlags: ["uint", "msg.tlv.ft_sess.flags"],
  reconnectTimeout: ["uint", "msg.tlv.ft_sess.reconn_to"],
  recoveryTime: ["uint", "msg.tlv.ft_sess.recovery_time"],
  mtu: ["uint", "msg.tlv.mtu"],
  fecType: ["uint", "msg.tlv.fec.type"],
  prefix: ["ip", "msg.tlv.fec.pfval"],
  prefixLength: ["uint", "msg.tlv.fec.len"],
  controlWord: ["bool", "msg.tlv.fec.pw.controlword"],
  pseudowireType: ["uint", "msg.tlv.fec.pw.pwtype"],
  groupId: ["uint", "msg.tlv.fec.pw.groupid"],
  pseudowireId: ["uint", "msg.tlv.fec.pw.pwid"],
  parameter: ["uint", "msg.tlv.fec.vc.intparam.id"],
  interfaceMtu: ["uint", "msg.tlv.fec.vc.intparam.mtu"],
  description: ["string", "msg.tlv.fec.vc.intparam.desc"],
  channels: ["uint", "msg.tlv.fec.vc.intparam.vccv.cctype"],
  verifications: ["uint", "msg.tlv.fec.vc.intparam.vccv.cvtype"],
});
export type LdpFields = Fields<typeof FIELDS>;

/** Whether a value is at least `length` bytes long. If not, says so. */
export function holds(value: Bytes, out: Emitter, length: number): boolean {
  return value.length >= length || refuse(out, ` [tlv length ${value.length} < ${length}] (invalid)`);
}
