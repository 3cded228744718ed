/** A first-in, first-out queue. It has two stacks, since `shift` on a long array moves all of it. */
export class Queue<Item> {
  #incoming: Item[] = [];
  /** The oldest is last. */
  #outgoing: Item[] = [];

  get size(): number {
    return this.#incoming.length + this.#outgoing.length;
  }

  push(item: Item): void {
    this.#incoming.push(item);
  }

  shift(): Item | undefined {
    if (this.#outgoing.length === 0) [this.#incoming, this.#outgoing] = [this.#outgoing, this.#incoming.reverse()];
    return this.#outgoing.pop();
  }
}
