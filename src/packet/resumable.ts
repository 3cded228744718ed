/**
 * An iterator over `items` that a loop can leave without ending it, so that the next loop carries on where this one
 * stopped. It ends as soon as `isClosed` says so.
 */
export function resumable<Item>(items: AsyncIterator<Item>, isClosed: () => boolean): AsyncIterator<Item> {
  return { next: () => isClosed() ? Promise.resolve({ done: true, value: undefined }) : items.next() };
}
