/** What differs between the versions of QUIC: RFC 9000, RFC 9369 and the drafts from 23 on. */

export type PacketType = "initial" | "0-rtt" | "handshake" | "retry";

export interface Version {
  /** For the keys of Initial packets, in hexadecimal. */
  readonly salt: string;
  readonly labelPrefix: string;
  /** By the type bits of a long header. */
  readonly types: readonly PacketType[];
}

export const VERSION_NEGOTIATION = 0, VERSION_1 = 1;
const VERSION_2 = 0x6b3343cf, VERSION_2_DRAFT = 0x709a50c4, DRAFTS = 0xff000000, LAST_DRAFT = 34;
/** RFC 9000 section 15: versions of this pattern are sent to make a server negotiate. */
const GREASE_MASK = 0x0f0f0f0f, GREASE = 0x0a0a0a0a;

export const FIRST: Version = {
  salt: "38762cf7f55934b34d179ae6a4c80cadccbb7f0a",
  labelPrefix: "quic",
  types: ["initial", "0-rtt", "handshake", "retry"],
};
const SECOND: Version = {
  salt: "0dede3def700a6db819381be6e269dcbf9bd2ed9",
  labelPrefix: "quicv2",
  types: ["retry", "initial", "0-rtt", "handshake"],
};
const SECOND_DRAFT: Version = { ...SECOND, salt: "a707c203a59b47184a1d62ca570406ea7ae3e5d3" };

/** Each with the first draft that used it, latest first. */
const DRAFT_VERSIONS: readonly (readonly [number, Version])[] = [
  [33, FIRST],
  [29, { ...FIRST, salt: "afbfec289993d24c9e9786f19c6111e04390a899" }],
  [23, { ...FIRST, salt: "c3eef712c72ebb5a11a7d2432bb46365bef9f502" }],
];

export function versionOf(number: number): Version | undefined {
  if (number === VERSION_1) return FIRST;
  if (number === VERSION_2) return SECOND;
  if (number === VERSION_2_DRAFT) return SECOND_DRAFT;
  const draft = number - DRAFTS;
  return draft > LAST_DRAFT ? undefined : DRAFT_VERSIONS.find(([first]) => draft >= first)?.[1];
}

export function isGrease(number: number): boolean {
  return (number & GREASE_MASK) === GREASE;
}
