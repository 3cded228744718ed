/** tcpdump's names for the numbers of RFC 2407, 2408, 2409 and 4306. */

import { type ValueNames, valueNames } from "../../../dissect/mod.ts";

export const numbered = (value: number): string => `#${value}`;
const names = (table: Readonly<Record<number, string>>): ValueNames => valueNames(table, numbered);
/** For lists, which are mostly of consecutive numbers. */
const from = (first: number, list: string): Record<number, string> =>
  Object.fromEntries(list.split(/,\s*/).map((name, index) => [first + index, name]));

export const Payload = {
  NONE: 0,
  SA: 1,
  PROPOSAL: 2,
  TRANSFORM: 3,
  KEY_EXCHANGE: 4,
  ID: 5,
  CERTIFICATE: 6,
  CERTIFICATE_REQUEST: 7,
  HASH: 8,
  SIGNATURE: 9,
  NONCE: 10,
  NOTIFICATION: 11,
  DELETE: 12,
  VENDOR_ID: 13,
} as const;

export const Payload2 = {
  SA: 33,
  KEY_EXCHANGE: 34,
  INITIATOR_ID: 35,
  RESPONDER_ID: 36,
  CERTIFICATE: 37,
  CERTIFICATE_REQUEST: 38,
  AUTHENTICATION: 39,
  NONCE: 40,
  NOTIFICATION: 41,
  DELETE: 42,
  VENDOR_ID: 43,
  INITIATOR_SELECTORS: 44,
  RESPONDER_SELECTORS: 45,
  ENCRYPTED: 46,
  CONFIGURATION: 47,
  EAP: 48,
} as const;

export const PAYLOAD_NAMES = valueNames({
  ...from(Payload.NONE, "none, sa, p, t, ke, id, cert, cr, hash, sig, nonce, n, d, vid"),
  ...from(
    Payload2.SA,
    "v2sa, v2ke, v2IDi, v2IDr, v2cert, v2cr, v2auth, v2nonce, v2n, v2d, v2vid, v2TSi, v2TSr, v2e, v2cp, v2eap",
  ),
}, (type) => type < Payload2.SA ? `pay${type}` : numbered(type));

export const EXCHANGE_NAMES = names({
  ...from(0, "none, base, ident, auth, agg, inf"),
  ...from(32, "oakley-quick, oakley-newgroup, ikev2_init, ikev2_auth, child_sa, inf2"),
});

export const PROTOCOL_NAMES = names(from(1, "isakmp, ipsec-ah, ipsec-esp, ipcomp"));
export const ID_TYPE_NAMES = names(
  from(1, "IPv4, FQDN, user FQDN, IPv4net, IPv6, IPv6net, IPv4range, IPv6range, ASN1 DN, ASN1 GN, keyid"),
);
export const CERTIFICATE_NAMES = names(
  from(0, "none, pkcs7, pgp, dns, x509sign, x509ke, kerberos, crl, arl, spki, x509attr"),
);
export const AUTHENTICATION_NAMES = names(from(0, "invalid, rsasig, shared-secret, dsssig"));

const GROUPS = from(
  1,
  `modp768, modp1024, EC2N 2^155, EC2N 2^185, modp1536, iana-grp06, iana-grp07, iana-grp08, iana-grp09, iana-grp10,
  iana-grp11, iana-grp12, iana-grp13, modp2048, modp3072, modp4096, modp6144`,
);
export const GROUP_NAMES = names({ ...GROUPS, 18: "modp8192" });
const CIPHER_NAMES = names(
  from(1, "1des-iv64, 1des, 3des, rc5, idea, cast, blowfish, 3idea, 1des-iv32, rc4, null, aes"),
);
const LIFE_TYPES = from(1, "sec, kb");

/** By attribute type: its name, and those of its values. */
export type AttributeNames = Readonly<Record<number, readonly [name: string, values?: Record<number, string>]>>;

export const OAKLEY_ATTRIBUTES: AttributeNames = {
  1: ["enc", from(1, "1des, idea, blowfish, rc5, 3des, cast, aes")],
  2: ["hash", from(1, "md5, sha1, tiger, sha2-256, sha2-384, sha2-512")],
  3: ["auth", from(1, "preshared, dss, rsa sig, rsa enc, rsa enc revised")],
  4: ["group desc", GROUPS],
  5: ["group type", from(1, "MODP, ECP, EC2N")],
  6: ["group prime"],
  7: ["group gen1"],
  8: ["group gen2"],
  9: ["group curve A"],
  10: ["group curve B"],
  11: ["lifetype", LIFE_TYPES],
  12: ["lifeduration"],
  13: ["prf"],
  14: ["keylen"],
  15: ["field"],
  16: ["order"],
};

const IPSEC_ATTRIBUTES: AttributeNames = {
  1: ["lifetype", LIFE_TYPES],
  2: ["life"],
  3: ["group desc", GROUPS],
  4: ["enc mode", from(1, "tunnel, transport")],
  5: ["auth", from(1, "hmac-md5, hmac-sha1, 1des-mac, keyed")],
  6: ["keylen"],
  7: ["rounds"],
  8: ["dictsize"],
  9: ["privalg"],
};

interface TransformNames {
  readonly ids: ValueNames;
  readonly attributes?: AttributeNames;
}

export const UNKNOWN_TRANSFORM: TransformNames = { ids: valueNames({}, String) };

/** IKEv1's transforms, by the protocol of their proposal. */
export const TRANSFORMS: Readonly<Record<number, TransformNames>> = {
  1: { ids: names({ 1: "ike" }), attributes: OAKLEY_ATTRIBUTES },
  2: { ids: names(from(1, "(reserved), md5, sha, 1des, sha2-256, sha2-384, sha2-512")), attributes: IPSEC_ATTRIBUTES },
  3: { ids: CIPHER_NAMES, attributes: IPSEC_ATTRIBUTES },
  4: { ids: names(from(1, "oui, deflate, lzs")), attributes: IPSEC_ATTRIBUTES },
};

export const TRANSFORM_TYPE_NAMES = names(from(1, "encr, prf, integ, dh, esn"));

/** IKEv2's transforms, by type. */
export const TRANSFORMS_2: Readonly<Record<number, TransformNames>> = {
  1: { ids: CIPHER_NAMES, attributes: { 14: ["keylen"] } },
  2: { ids: names(from(1, "hmac-md5, hmac-sha, hmac-tiger, aes128_xcbc")) },
  3: { ids: names(from(1, "hmac-md5, hmac-sha, dec-mac, kpdk-md5, aes-xcbc")) },
  4: { ids: GROUP_NAMES },
  5: { ids: names(from(0, "no-esn, esn")) },
};

/** Notifications come in ranges of this size: RFC 2408 section 3.14.1. */
export const NOTIFICATION_RANGE = 8192;
export const Notification = { CONNECTED: 16384, RESPONDER_LIFETIME: 24576, REPLAY_STATUS: 24577 } as const;

export const NOTIFICATION_NAMES = valueNames({
  ...from(
    1,
    `INVALID-PAYLOAD-TYPE, DOI-NOT-SUPPORTED, SITUATION-NOT-SUPPORTED, INVALID-COOKIE, INVALID-MAJOR-VERSION,
    INVALID-MINOR-VERSION, INVALID-EXCHANGE-TYPE, INVALID-FLAGS, INVALID-MESSAGE-ID, INVALID-PROTOCOL-ID, INVALID-SPI,
    INVALID-TRANSFORM-ID, ATTRIBUTES-NOT-SUPPORTED, NO-PROPOSAL-CHOSEN, BAD-PROPOSAL-SYNTAX, PAYLOAD-MALFORMED,
    INVALID-KEY-INFORMATION, INVALID-ID-INFORMATION, INVALID-CERT-ENCODING, INVALID-CERTIFICATE, CERT-TYPE-UNSUPPORTED,
    INVALID-CERT-AUTHORITY, INVALID-HASH-INFORMATION, AUTHENTICATION-FAILED, INVALID-SIGNATURE, ADDRESS-NOTIFICATION,
    NOTIFY-SA-LIFETIME, CERTIFICATE-UNAVAILABLE, UNSUPPORTED-EXCHANGE-TYPE, UNEQUAL-PAYLOAD-LENGTHS`,
  ),
  [NOTIFICATION_RANGE]: "RESERVED",
  [Notification.CONNECTED]: "CONNECTED",
  ...from(Notification.RESPONDER_LIFETIME, "RESPONDER-LIFETIME, REPLAY-STATUS, INITIAL-CONTACT"),
}, (type) => numbered(type < 4 * NOTIFICATION_RANGE ? type % NOTIFICATION_RANGE : type));

const PRIVATE_ERRORS = 8192, STATUSES = 16384, PRIVATE_STATUSES = 40960;
export const COOKIE_NOTIFICATION = 16390;

export const NOTIFICATION_NAMES_2 = valueNames({
  1: "unsupported_critical_payload",
  4: "invalid_ike_spi",
  5: "invalid_major_version",
  7: "invalid_syntax",
  9: "invalid_message_id",
  11: "invalid_spi",
  14: "no_protocol_chosen",
  17: "invalid_ke_payload",
  24: "authentication_failed",
  ...from(34, "single_pair_required, no_additional_sas, internal_address_failure, failed:cp_required"),
  39: "invalid_selectors",
  ...from(
    STATUSES,
    `initial_contact, set_window_size, additional_ts_possible, ipcomp_supported, nat_detection_source_ip,
    nat_detection_destination_ip, cookie, use_transport_mode, http_cert_lookup_supported, rekey_sa,
    tfc_padding_not_supported, non_first_fragment_also`,
  ),
}, (type) => {
  if (type < STATUSES) return type < PRIVATE_ERRORS ? "error" : "private-error";
  return type < PRIVATE_STATUSES ? "status" : "private-status";
});

/** The notifications whose SPI tcpdump leaves out. */
export const WITHOUT_SPI: readonly number[] = [
  1,
  5,
  35,
  36,
  37,
  39,
  16384,
  16385,
  16386,
  16387,
  16391,
  16392,
  16394,
  16395,
];
