// Sends what a route's generator yields, as frames.

import { join } from "../../core/bytes.ts";
import { IS_DENO } from "../../core/runtime.ts";
import { OCTET_TYPE } from "../../edge/media_types.ts";
import { forReply } from "../../edge/options.ts";
import type { Exchange } from "../../edge/server/exchange.ts";
import type { Call } from "../../edge/server/plan.ts";
import { negotiate } from "../../edge/server/reply.ts";
import { checkOutput } from "../../edge/server/returned.ts";
import type { Node } from "../../schema/node.ts";
import { HEARTBEAT_MS, JSON_STREAM_TYPE, STREAM_TYPE } from "../protocol.ts";
import { BINARY_FRAMES, type Frames, JSON_FRAMES } from "./frames.ts";
import { type Items, itemsOf } from "./items.ts";
import { Turn } from "./turn.ts";

/** A chunk for each small item would cost a server far more than making the item. */
const CHUNK_BYTES = 16_384;

type Start = (signal: AbortSignal) => unknown;

/** The route starts only when the body is first read, and goes on only as fast as that is. */
export function streamReply(
  exchange: Exchange,
  schema: Node,
  { source, input, context }: Call,
  run: (input: unknown, call: object) => unknown,
): Response {
  const { request, server, fail } = exchange;
  const { isJson, isOctets, vary } = negotiate(
    request,
    source,
    exchange.plan!.settings,
    JSON_STREAM_TYPE,
    STREAM_TYPE,
  );
  const frames = isJson ? JSON_FRAMES : BINARY_FRAMES;
  // A stream may still fail after its 200, so no cache may keep it.
  const headers = exchange.headersOf({
    "content-type": isOctets ? OCTET_TYPE : frames.type,
    // Else nginx holds the items back until it has a buffer full of them.
    "x-accel-buffering": "no",
    ...vary && { vary },
  }, false);
  // A server may neither read nor cancel the reply to a client that has left, and `onCall` would wait for that.
  if (request.method === "HEAD" || server.onCall && request.signal.aborted) {
    // Deno would give no body the length 0, and Bun an empty one.
    const body = IS_DENO
      ? new ReadableStream({ start: (controller) => controller.close() })
      : null;
    return new Response(body, { headers });
  }
  exchange.isStreaming = true;
  const start: Start = (signal) =>
    run(input, { request, context, fail, signal });
  const body = new ReadableStream(
    new FrameSource(exchange, schema, frames, start),
    {
      highWaterMark: 0,
    },
  );
  return new Response(body, { headers });
}

class FrameSource {
  readonly #exchange: Exchange;
  readonly #schema: Node;
  readonly #frames: Frames;
  readonly #run: Start;
  /** Aborts when the stream ends before its items do. */
  readonly #early = new AbortController();
  #items: Items | undefined;
  #heartbeat: ReturnType<typeof setInterval> | undefined;
  #isOver = false;
  readonly #turn = new Turn(() => this.#flush());
  /** Frames that wait for others to share their chunk. */
  readonly #ready: Uint8Array[] = [];
  #controller!: ReadableStreamDefaultController<Uint8Array>;

  constructor(exchange: Exchange, schema: Node, frames: Frames, start: Start) {
    this.#schema = schema;
    this.#exchange = exchange;
    this.#frames = frames;
    this.#run = start;
  }

  start(controller: ReadableStreamDefaultController<Uint8Array>): void {
    this.#controller = controller;
  }

  async pull(): Promise<void> {
    this.#heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS);
    let frame: Uint8Array | undefined;
    for (let size = 0; (frame = await this.#nextFrame());) {
      this.#ready.push(frame);
      if (
        !this.#turn.isProducingFast || (size += frame.length) >= CHUNK_BYTES
      ) break;
    }
    clearInterval(this.#heartbeat);
    if (this.#isOver) return;
    if (frame) return this.#flush();
    const { refusal } = this.#exchange;
    this.#ready.push(
      refusal ? this.#frames.error(refusal.text) : this.#frames.end(),
    );
    this.#flush();
    this.#controller.close();
    this.#end(false);
  }

  #flush(): void {
    const frames = this.#ready.splice(0);
    if (this.#isOver || frames.length === 0) return;
    this.#controller.enqueue(frames.length === 1 ? frames[0]! : join(frames));
  }

  /** Only a reader that has taken all so far gets a heartbeat, so none pile up. */
  #beat(): void {
    if (this.#controller.desiredSize! >= 0) {
      this.#controller.enqueue(this.#frames.heartbeat());
    }
  }

  cancel(): void {
    if (!this.#isOver) this.#end(true);
  }

  /** Gives undefined once the items end or the call fails. It never rejects. */
  async #nextFrame(): Promise<Uint8Array | undefined> {
    const exchange = this.#exchange;
    try {
      if (!this.#items) {
        const returned = await this.#run(this.#early.signal);
        // Items that come beside a failure must still be closed.
        if (
          exchange.hasFailed(returned) &&
          !(Symbol.asyncIterator in Object(returned))
        ) return;
        this.#items = itemsOf(returned);
        if (this.#isOver) return void this.#close();
      }
      await this.#turn.take();
      if (this.#isOver || exchange.refusal) return;
      const { done, value } = await this.#items.next();
      if (done) this.#items = undefined;
      if (exchange.hasFailed(value) || this.#isOver) return;
      checkOutput(value, done ? undefined : this.#schema);
      if (done) return;
      return this.#frames.item(
        this.#schema,
        value,
        forReply(exchange.plan!.settings),
      );
    } catch (thrown) {
      exchange.crash(thrown, this.#early.signal);
    }
  }

  #end(hasLeft: boolean): void {
    this.#isOver = true;
    clearInterval(this.#heartbeat);
    this.#exchange.log(200, hasLeft);
    if (hasLeft || this.#exchange.refusal) this.#early.abort();
    // Not awaited: a generator that ignores its signal may never go on.
    this.#close();
  }

  async #close(): Promise<void> {
    try {
      await this.#items?.close();
    } catch (thrown) {
      this.#exchange.crash(thrown, this.#early.signal);
    }
  }
}
