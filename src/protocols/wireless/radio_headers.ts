/** The radio headers that came before radiotap: LINKTYPE_IEEE802_11_AVS and LINKTYPE_IEEE802_11_PRISM. */

import { protocol } from "../../dissect/mod.ts";
import { wlan } from "./wlan/wlan.ts";

const AVS_VERSION_1 = 0x80211001, AVS_VERSION_2 = 0x80211002, AVS_MIN_LENGTH = 8;
const PRISM_LENGTH = 144;

export const avs = protocol({
  name: "wlancap",
  title: "AVS radio header",
  label: "802.11_radio_avs",
  fields: { length: "uint" },
}, (data, out, field): number => {
  const length = field.length(data.u32(4));
  if (length >= AVS_MIN_LENGTH && data.has(0, length)) return length + out.dissect(wlan, data.from(length));
  out.truncated();
  return data.captured;
});

export const prism = protocol({
  name: "prism",
  title: "Prism radio header",
  fields: { msgcode: "uint" },
}, (data, out, field): number => {
  // Some drivers give AVS headers this link type.
  if (data.u32(0) === AVS_VERSION_1 || data.u32(0) === AVS_VERSION_2) return out.dissect(avs, data);
  field.msgcode(data.u32le(0));
  data.need(0, PRISM_LENGTH);
  return PRISM_LENGTH + out.dissect(wlan, data.from(PRISM_LENGTH));
});
