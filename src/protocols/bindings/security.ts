/** Where IPsec and its key exchange are found. */

import type { Tables } from "../../dissect/mod.ts";
import { esp, ESP_PROTOCOL } from "../security/esp.ts";
import { isakmp, ISAKMP_PORTS } from "../security/ike/isakmp.ts";
import { NAT_TRAVERSAL_PORT, udpEncapsulation } from "../security/nat_traversal.ts";

export function bindSecurity({ ipProtocol, udpPort }: Tables): void {
  ipProtocol.bind(esp, ESP_PROTOCOL);
  udpPort.bind(isakmp, ...ISAKMP_PORTS);
  udpPort.bind(udpEncapsulation, NAT_TRAVERSAL_PORT);
}
