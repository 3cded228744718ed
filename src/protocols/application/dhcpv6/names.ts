/** The numbers of DHCPv6: RFC 8415 section 24. */

import { valueNames } from "../../../dissect/mod.ts";

// deno-fmt-ignore
export const MESSAGE_NAMES = valueNames({
  1: "solicit", 2: "advertise", 3: "request", 4: "confirm", 5: "renew", 6: "rebind", 7: "reply", 8: "release",
  9: "decline", 10: "reconfigure", 11: "inf-req", 12: "relay-fwd", 13: "relay-reply", 14: "leasequery",
  15: "leasequery-reply",
}, (type) => `msgtype-${type}`);

// deno-fmt-ignore
export const OPTION_NAMES = valueNames({
  1: "client-ID", 2: "server-ID", 3: "IA_NA", 4: "IA_TA", 5: "IA_ADDR", 6: "option-request", 7: "preference",
  8: "elapsed-time", 9: "relay-message", 11: "authentication", 12: "server-unicast", 13: "status-code",
  14: "rapid-commit", 15: "user-class", 16: "vendor-class", 17: "vendor-specific-info", 18: "interface-ID",
  19: "reconfigure-message", 20: "reconfigure-accept", 21: "SIP-servers-domain", 22: "SIP-servers-address",
  23: "DNS-server", 24: "DNS-search-list", 25: "IA_PD", 26: "IA_PD-prefix", 27: "NIS-server", 28: "NIS+-server",
  29: "NIS-domain-name", 30: "NIS+-domain-name", 31: "SNTP-servers", 32: "lifetime", 33: "BCMCS-domain-name",
  34: "BCMCS-server", 36: "Geoconf-Civic", 37: "Remote-ID", 38: "Subscriber-ID", 39: "Client-FQDN", 40: "PANA-agent",
  41: "POSIX-timezone", 42: "POSIX-tz-database", 43: "Echo-request-option", 44: "Lease-query", 45: "LQ-client-data",
  46: "Clt-time", 47: "LQ-relay-data", 48: "LQ-client-link", 56: "NTP-server", 64: "AFTR-Name", 112: "MUD-URL",
}, (code) => `opt_${code}`);

// deno-fmt-ignore
export const STATUS_NAMES = valueNames({
  0: "Success", 1: "UnspecFail", 2: "NoAddrsAvail", 3: "NoBinding", 4: "NotOnLink", 5: "UseMulticast",
  6: "NoPrefixAvail", 7: "UnknownQueryType", 8: "MalformedQuery", 9: "NotConfigured", 10: "NotAllowed",
}, (code) => code > 0xff ? "INVALID code" : `code${code}`);

// deno-fmt-ignore
export const OptionCode = {
  CLIENT_ID: 1, SERVER_ID: 2, IA_NA: 3, IA_TA: 4, IA_ADDRESS: 5, REQUEST: 6, PREFERENCE: 7, ELAPSED_TIME: 8,
  RELAY_MESSAGE: 9, AUTHENTICATION: 11, STATUS: 13, INTERFACE_ID: 18, RECONFIGURE: 19, SIP_DOMAINS: 21, SIP_SERVERS: 22,
  DNS_SERVERS: 23, SEARCH_LIST: 24, IA_PD: 25, IA_PREFIX: 26, NIS_SERVERS: 27, NIS_PLUS_SERVERS: 28, SNTP_SERVERS: 31,
  LIFETIME: 32, BCMCS_SERVERS: 34, REMOTE_ID: 37, SUBSCRIBER_ID: 38, PANA_AGENTS: 40, POSIX_ZONE: 41, ZONE_NAME: 42,
  ECHO_REQUEST: 43, LEASE_QUERY: 44, CLIENT_DATA: 45, LAST_TRANSACTION: 46, RELAY_DATA: 47, CLIENT_LINK: 48,
  NTP_SERVER: 56, AFTR_NAME: 64, MUD_URL: 112,
} as const;
