import type { Address } from "../dissect/addresses.ts";
import { type Bytes, NO_BYTES } from "../dissect/bytes.ts";
import type { Protocol } from "../dissect/protocol.ts";
import { keepEntries } from "../fields/kept_entries.ts";
import type { Entry } from "../fields/log.ts";
import { compareTimes, nanosecondsBetween } from "../fields/time.ts";
import type { BodySink, BodySteps, FileDescription, Request, RequestDescription, RequestId } from "./protocol.ts";
import type { Channel, Multiplex, Stream, StreamProtocol } from "./protocol.ts";
import type { StreamReader } from "./reader.ts";
import { MAX_TEXT_LENGTH, TrackedRequest, Transfer } from "./request.ts";
import type { RequestQueue } from "./request_queue.ts";

/** The most fields that one request keeps, and the most bytes in them. */
export const MAX_KEPT_ENTRIES = 4096, MAX_KEPT_BYTES = 4 << 20;

/** What a protocol is given of one side. It counts each message toward the request that the protocol names. */
export class ProtocolStream implements Stream {
  /** What the latest message that had a request was counted toward. */
  lastTransfer: Transfer | undefined;
  #request: TrackedRequest | undefined;
  #transfer: Transfer | undefined;
  #isDissecting = false;

  constructor(readonly reader: StreamReader) {}

  get state(): unknown {
    return this.reader.run!.state;
  }

  get isClient(): boolean {
    return this.reader.side === this.reader.run!.clientSide;
  }

  get isDatagram(): boolean {
    return this.reader.pair.isDatagram;
  }

  get channel(): Channel | undefined {
    return this.reader.channel;
  }

  get isDecrypted(): boolean {
    return this.reader.pair.outer !== undefined;
  }

  get hasReadAhead(): boolean {
    return this.reader.hasReadAhead;
  }

  get number(): number {
    return this.reader.pair.partiesOf(this.reader.side).stream;
  }

  get source(): Address {
    return this.reader.pair.partiesOf(this.reader.side).source;
  }

  get sourcePort(): number {
    return this.reader.pair.portOf(this.reader.side);
  }

  get destinationPort(): number {
    return this.reader.pair.portOf(this.reader.side ^ 1);
  }

  get isReporting(): boolean {
    return this.reader.pair.context.options.reportsRequests;
  }

  get isExporting(): boolean {
    return this.reader.pair.context.openFile !== undefined;
  }

  get host(): string | undefined {
    return this.reader.pair.host ?? this.reader.pair.outer?.host;
  }

  set host(host: string | undefined) {
    this.reader.pair.host = host?.slice(0, MAX_TEXT_LENGTH);
  }

  /** Whether the protocol has counted the current message toward a request. */
  get hasRequest(): boolean {
    return this.#request !== undefined;
  }

  ask(description: RequestDescription<unknown>, id?: RequestId): Request {
    const request = this.#begin(description), { pair, side } = this.reader;
    request.queue.add(request, id, pair.readers[side ^ 1].reached);
    request.mayHaveLostAnswer = this.reader.isOvertaken;
    // If its answer has passed already, it would take the next one's.
    if (request.mayHaveLostAnswer && id === undefined) request.queue.doubt();
    return request;
  }

  promise(description: RequestDescription<unknown>, id: RequestId): Request {
    const request = this.#begin(description, 1);
    request.queue.add(request, id, undefined);
    return request;
  }

  tell(description: RequestDescription<unknown>): Request {
    const request = this.#begin(description);
    this.release(request);
    return request;
  }

  extend(request: Request): void {
    this.#countToward(request as TrackedRequest, (request as TrackedRequest).question);
  }

  release(request: Request): void {
    this.extend(request);
    (request as TrackedRequest).expectsAnswer = false;
    (request as TrackedRequest).isPassing = true;
    request.finish();
  }

  answer(id?: RequestId): Request | undefined {
    const request = this.waiting(id);
    if (request === undefined) return void (id === undefined && this.#queue(1).doubt());
    this.#countToward(request, request.answer ??= this.#beginAnswer(request));
    request.isPassing = true;
    return request;
  }

  waiting(id?: RequestId): TrackedRequest | undefined {
    return id === undefined ? this.#queue(1).next(this.reader.sequence) : this.#queue(1).withId(id);
  }

  asked(id: RequestId): Request | undefined {
    return this.#queue(0).withId(id);
  }

  since(request: Request): bigint {
    return nanosecondsBetween((request as TrackedRequest).asked, this.reader.latest);
  }

  body(length: number | BodySteps, sink?: BodySink): void {
    this.reader.framer.body(typeof length === "number" && !(length > 0) ? 0 : length, sink);
  }

  openFile(description: FileDescription): BodySink | undefined {
    return this.reader.pair.context.openFile?.(description, this.#request);
  }

  layer(record: () => void): void {
    this.#dissect(this.reader.run!.protocol, NO_BYTES, record);
  }

  carry<Context>(inner: Protocol<Context>, data: Bytes, context: Context, request?: Request): void {
    this.#dissect(inner, data, context, request as TrackedRequest | undefined);
  }

  hold(bytes: number): void {
    this.reader.hold(bytes);
  }

  warn(loss: string): void {
    this.reader.pair.context.warn(loss);
  }

  handOver(): void;
  handOver<Next>(next: StreamProtocol<Next>, request?: Request, id?: RequestId): Next;
  handOver(next?: StreamProtocol, request?: Request, id?: RequestId): unknown {
    const { reader } = this, run = next && reader.pair.runOf(next, reader.run!.clientSide);
    if (request !== undefined) run!.queues[reader.side ^ 1].adopt(request as TrackedRequest, id!);
    reader.handOver(run);
    return run?.state;
  }

  deliver(data: Bytes): void {
    const { reader } = this;
    if (!this.#isTapped(data)) this.#inner().receive(data, reader.sequence, reader.latest, reader.first);
  }

  deliverGap(length: number): void {
    if (!this.#isTapped(length)) this.#inner().gap(length);
  }

  deliverEnd(): void {
    this.reader.pair.inner?.endSide(this.reader.side, true);
  }

  retract(): void {
    this.reader.pair.retractInner();
  }

  multiplex(inner: StreamProtocol): Multiplex {
    return this.reader.pair.openChannels(inner);
  }

  // The rest is for the reader.

  /** False if the protocol gave up on the message. */
  dissect(data: Bytes): boolean {
    return this.#dissect(this.reader.run!.protocol, data, this);
  }

  count(length: number, isMissing: boolean): void {
    const transfer = this.#transfer, { latest } = this.reader;
    if (transfer === undefined) return;
    transfer.bytes += length;
    if (isMissing) this.#request!.markPartial();
    else if (compareTimes(latest, transfer.last) > 0) transfer.last = latest;
  }

  endMessage(isFinished: boolean): void {
    const request = this.#request, transfer = this.#transfer!;
    if (request === undefined) return;
    this.#request = this.#transfer = undefined;
    if (!isFinished) request.breakOff(transfer);
    if (transfer === request.question && request.expectsAnswer) return;
    if (request.isFinished && transfer === request.answer && this.#lacksPartOf(request)) {
      request.breakOff(request.question);
    }
    request.isPassing = false;
    if (request.isFinished) request.queue.settle(request);
  }

  /** Whether this side, which has answered the request, may have had more of it than the capture has. */
  #lacksPartOf(request: TrackedRequest): boolean {
    const asker = this.reader.pair.readers[this.reader.side ^ 1];
    if (request.isAskedInParts) return this.hasReadAhead || asker.losses !== request.question.losses;
    return asker.stream.#request === request && this.hasReadAhead;
  }

  #dissect<Context>(protocol: Protocol<Context>, data: Bytes, context: Context, owner?: TrackedRequest): boolean {
    const { reader, options } = this.reader.pair.context, before = reader.log.last, isNested = this.#isDissecting;
    this.#isDissecting = true;
    const isRead = options.recordsMessages
      ? reader.dissectPart(protocol, data, context)
      : reader.dissectUnrecorded(protocol, data, context);
    const request = owner ?? this.#request;
    this.#isDissecting = isNested;
    // The message's own layer keeps the fields of those that are added meanwhile.
    if (request === undefined || (isNested && request === this.#request)) return isRead;
    if (options.keepsFields) this.#keep(request, before === undefined ? reader.log.first : before.next);
    request.pinned ||= data.captured;
    request.queue.weigh(request);
    return isRead;
  }

  #keep(request: TrackedRequest, first: Entry | undefined): void {
    const entries = request.entries ??= [...request.question.first.entries ?? []];
    keepEntries(entries, first, this.reader.pair.context.options.keepsLayerBytes, (length) => {
      // One entry past the limit is kept, which shows that the warning has been given.
      if (entries.length > MAX_KEPT_ENTRIES) return false;
      const fits = request.keptBytes + length <= MAX_KEPT_BYTES;
      if (!fits) this.warn("messages whose fields were not kept, beyond 4 MiB for one request");
      else if (entries.length === MAX_KEPT_ENTRIES) this.warn("requests whose fields were not all kept, beyond 4,096");
      if (fits) request.keptBytes += length;
      return fits;
    });
  }

  #begin(description: RequestDescription<unknown>, other: 0 | 1 = 0): TrackedRequest {
    const { run, first, latest, pair, side, losses } = this.reader, question = new Transfer(first, losses);
    const request = new TrackedRequest(description, run!.protocol.name, question, latest, this.#queue(other));
    request.host ??= this.host;
    if (this.isReporting) request.parties = pair.partiesOf(side ^ other);
    this.#countToward(request, question);
    return request;
  }

  #beginAnswer(request: TrackedRequest): Transfer {
    const answer = new Transfer(this.reader.first, this.reader.losses);
    request.queue.beginAnswer(request);
    // Nothing of it lies among bytes that the request's sender already had.
    if (this.reader.sequence === (request.question.first.acknowledgement | 0)) request.mayHaveLostAnswer = false;
    answer.lacksStart = request.isAnsweredInParts === true && request.mayHaveLostAnswer;
    if (answer.lacksStart) request.breakOff(answer);
    return answer;
  }

  /** A message counts toward one request, so an earlier one that it named is done with it. */
  #countToward(request: TrackedRequest, transfer: Transfer): void {
    if (this.#request !== request) this.endMessage(true);
    if (transfer.losses !== this.reader.losses) request.breakOff(transfer);
    this.#request = request;
    this.#transfer = this.lastTransfer = transfer;
  }

  /** This side's requests for 0, and the other side's for 1. */
  #queue(other: 0 | 1): RequestQueue {
    return this.reader.run!.queues[this.reader.side ^ other];
  }

  #isTapped(piece: Bytes | number): boolean {
    const { pair: { context: { tap }, slot }, side } = this.reader;
    tap?.take({ slot, side, isClient: this.isClient, isNested: this.isDecrypted }, piece);
    return tap?.isExclusive === true;
  }

  #inner(): StreamReader {
    const { pair, run, side } = this.reader;
    return pair.openInner(run!.clientSide).readers[side];
  }
}
