/** Link types. Everywhere in wiredump they are the portable LINKTYPE_ numbers of files, never a platform's DLT_. */

import { LINK_TYPE_REGISTRY } from "./link_type_registry.ts";

export type LinkTypeName = keyof typeof LINK_TYPE_REGISTRY;

const ENTRIES = Object.entries(LINK_TYPE_REGISTRY);
const BY_NUMBER = new Map<number, { name: string; description: string }>(
  ENTRIES.map(([name, [number, description]]) => [number, { name, description }]),
);

/** LINKTYPE_ numbers by name: `LinkType.EN10MB`. */
export const LinkType = Object.fromEntries(
  ENTRIES.map(([name, [number]]) => [name, number]),
) as Readonly<Record<LinkTypeName, number>>;

/** The few link types whose DLT_ number on Linux and macOS differs from their number in files. */
const DLT_NUMBERS: ReadonlyMap<number, number> = new Map([
  [LinkType.ATM_RFC1483, 11],
  [LinkType.RAW, 12],
  [LinkType.SLIP_BSDOS, 15],
  [LinkType.PPP_BSDOS, 16],
  [LinkType.ATM_CLIP, 19],
]);

/**
 * The number of a link type, from its name in any case and with or without `DLT_`.
 *
 * ```ts
 * linkTypeFromName("EN10MB"); // 1
 * ```
 *
 * @throws {RangeError} If no link type has that name.
 */
export function linkTypeFromName(name: string): number {
  const key = name.toUpperCase().replace(/^DLT_/, "");
  if (!Object.hasOwn(LinkType, key)) throw new RangeError(`invalid data link type ${name}`);
  return LinkType[key as LinkTypeName];
}

/**
 * The short name of a link type, if it has one.
 *
 * ```ts
 * linkTypeName(1); // "EN10MB"
 * ```
 */
export function linkTypeName(linkType: number): string | undefined {
  return BY_NUMBER.get(linkType)?.name;
}

/**
 * What a link type is, in a few words.
 *
 * ```ts
 * linkTypeDescription(1); // "Ethernet"
 * ```
 */
export function linkTypeDescription(linkType: number): string | undefined {
  return BY_NUMBER.get(linkType)?.description;
}

/** The link type for a DLT_ number, as libpcap reports them and some old programs wrote them into files. */
export function linkTypeFromDlt(dlt: number): number {
  for (const [linkType, number] of DLT_NUMBERS) if (number === dlt) return linkType;
  return dlt;
}

/** The DLT_ number that libpcap knows a link type by. */
export function dltFromLinkType(linkType: number): number {
  return DLT_NUMBERS.get(linkType) ?? linkType;
}
