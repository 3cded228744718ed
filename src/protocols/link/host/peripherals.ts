/** Peripheral buses: Linux's USB monitor (LINKTYPE_USB_LINUX) and Bluetooth's host controller interface. */

import { type Protocol, protocol, valueNames } from "../../../dissect/mod.ts";

const INTERRUPT = 1, ENDPOINT_MASK = 0x7f;
const TRANSFERS = valueNames({ 0: "ISOCHRONOUS", [INTERRUPT]: "INTERRUPT", 2: "CONTROL", 3: "BULK" }, " ?");
const SUBMIT = 0x53;
const EVENTS = valueNames({ [SUBMIT]: "SUBMIT", 0x43: "COMPLETE", 0x45: "ERROR" }, "?");

function usbMonitorOf(headerLength: number): Protocol<void, number> {
  return protocol({
    name: "usb",
    title: "Linux USB monitor",
    label: `usb_linux_${headerLength}_byte`,
    fields: { urbType: "uint", transferType: "uint", endpointAddress: "uint", deviceAddress: "uint", busId: "uint" },
  }, (data, out, field): number => {
    data.need(0, headerLength);
    out.text("USB").payload(data.from(headerLength));
    if (out.options.quiet) return headerLength;
    const event = field.urbType(data.u8(8)), transfer = field.transferType(data.u8(9));
    out.print` ${TRANSFERS.name(transfer)} ${EVENTS.name(event)}`;
    if (TRANSFERS.has(transfer) && EVENTS.has(event)) {
      out.text((event === SUBMIT) === (transfer === INTERRUPT) ? " from" : " to");
    }
    const endpoint = field.endpointAddress(data.u8(10)) & ENDPOINT_MASK;
    out.print` ${field.busId(data.u16le(12))}:${field.deviceAddress(data.u8(11))}:${endpoint}`;
    return headerLength;
  });
}

export const usb = usbMonitorOf(48), memoryMappedUsb = usbMonitorOf(64);

const DIRECTION_LENGTH = 4;

export const bluetooth = protocol({
  name: "hci_h4",
  title: "Bluetooth HCI",
  label: "bluetooth",
  fields: { direction: "uint" },
}, (data, out, field): number => {
  out.text("bluetooth");
  const direction = field.direction(data.u32(0) & 1), packet = out.payload(data.from(DIRECTION_LENGTH));
  if (out.options.linkHeaders) out.print`, hci length ${packet.length}, direction ${direction ? "in" : "out"}`;
  out.undecoded(packet);
  return DIRECTION_LENGTH;
});
