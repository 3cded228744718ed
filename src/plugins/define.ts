import { checkPlugin } from "./check.ts";
import type { PacketPlugin, PluginFields, StreamPlugin } from "./definition.ts";

/**
 * Checks the definition of a protocol that is read one packet at a time, and gives it its types.
 *
 * ```ts
 * import { protocol } from "@wiredump/wiredump";
 *
 * const beacon = protocol({
 *   name: "beacon",
 *   udp: 9999,
 *   fields: { id: "uint", label: "string" },
 *   dissect(data, field) {
 *     field.id(data.u16(0));
 *     field.label(data.text(2));
 *   },
 * });
 * ```
 *
 * @throws {TypeError} Naming what is wrong with it.
 */
export function protocol<const Fields extends PluginFields>(definition: PacketPlugin<Fields>): PacketPlugin<Fields> {
  checkPlugin(definition);
  return definition;
}

/**
 * Checks the definition of a protocol of messages, and gives it its types.
 *
 * ```ts
 * import { streamProtocol } from "@wiredump/wiredump";
 *
 * const echo = streamProtocol({
 *   name: "echo",
 *   tcp: 7,
 *   fields: { line: "string" },
 *   frame: "\n",
 *   message(data, field, stream) {
 *     const line = field.line(data.text().trimEnd());
 *     if (stream.isClient) stream.ask({ operation: "ECHO", target: line });
 *     else stream.answer();
 *   },
 * });
 * ```
 *
 * @throws {TypeError} Naming what is wrong with it.
 */
export function streamProtocol<const Fields extends PluginFields, State = undefined>(
  definition: StreamPlugin<Fields, State>,
): StreamPlugin<Fields, State> {
  checkPlugin(definition);
  return definition;
}
