import type { Packet } from "./packet.ts";

/** A source's packets as a web stream, which reads nothing ahead and closes the source at its end. */
export function readableOf(
  source: AsyncIterable<Packet<ArrayBuffer>> & { close(): Promise<void> },
): ReadableStream<Packet<ArrayBuffer>> {
  const packets = source[Symbol.asyncIterator]();
  return new ReadableStream({
    async pull(controller) {
      try {
        const { done, value } = await packets.next();
        if (!done) return controller.enqueue(value);
      } catch (error) {
        await source.close();
        throw error;
      }
      await source.close();
      controller.close();
    },
    cancel: () => source.close(),
  }, { highWaterMark: 0 });
}
