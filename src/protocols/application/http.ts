/** HTTP/1: RFC 9112. */

import { protocol } from "../../dissect/mod.ts";
import { dissectLines, type TextProtocol } from "./text_protocol.ts";

const HTTP: TextProtocol = {
  title: ": HTTP",
  methods: new Set(
    `GET PUT COPY HEAD LOCK MOVE POLL POST BCOPY BMOVE MKCOL TRACE LABEL MERGE DELETE SEARCH UNLOCK REPORT UPDATE NOTIFY
     BDELETE CONNECT OPTIONS CHECKIN PROPFIND CHECKOUT CCM_POST SUBSCRIBE PROPPATCH BPROPFIND BPROPPATCH UNCHECKOUT
     MKACTIVITY MKWORKSPACE UNSUBSCRIBE RPC_CONNECT VERSION-CONTROL BASELINE-CONTROL`.split(/\s+/),
  ),
};

export const http = protocol({ name: "http", title: "Hypertext transfer protocol", fields: {} }, (data, out) => {
  dissectLines(data, out, HTTP);
});
