import { dltFromLinkType, linkTypeDescription, linkTypeName } from "../packet/link_types.ts";
import type { CaptureInterface } from "../packet/packet.ts";

/** The part of a status line that tells of the link. */
export function linkLabel({ linkType, snapLength }: CaptureInterface): string {
  const name = linkTypeName(linkType);
  const type = name ? `${name} (${linkTypeDescription(linkType)})` : dltFromLinkType(linkType);
  return `link-type ${type}, snapshot length ${snapLength}`;
}
