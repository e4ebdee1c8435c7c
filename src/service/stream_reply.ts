// Sends what a route's generator yields, as frames.

import { unwrap } from "../core/result.ts";
import { ownLimits } from "../edge/options.ts";
import type { ReplyForm } from "../edge/reply.ts";
import { toJson } from "../reflect/json/to_json.ts";
import { encode, type EncodeOptions } from "../schema/encode.ts";
import type { Schema } from "../schema/types.ts";
import { pack } from "../vector/pack.ts";
import type { Exchange } from "./exchange.ts";
import {
  END,
  ERROR,
  HEARTBEAT,
  HEARTBEAT_MS,
  ITEM,
  JSON_STREAM_TYPE,
  STREAM_TYPE,
} from "./protocol.ts";

interface Frames {
  /** It throws if the value does not fit. */
  item(
    schema: Schema<unknown, unknown>,
    value: unknown,
    options: EncodeOptions | undefined,
  ): Uint8Array;
  end(): Uint8Array;
  error(problem: string): Uint8Array;
  heartbeat(): Uint8Array;
}

const BINARY_FRAMES: Frames = {
  item: (schema, value, options) =>
    unwrap(pack([ITEM, unwrap(encode(schema, value, options))])),
  end: () => unwrap(pack([END])),
  error: (problem) => unwrap(pack([ERROR, problem])),
  heartbeat: () => unwrap(pack([HEARTBEAT])),
};

const line = (json: string): Uint8Array =>
  new TextEncoder().encode(`${json}\n`);

const JSON_FRAMES: Frames = {
  item: (schema, value, options) =>
    line(JSON.stringify({ value: unwrap(toJson(schema, value, options)) })),
  end: () => line('{"end":true}'),
  error: (problem) => line(`{"error":${problem}}`),
  heartbeat: () => line("{}"),
};

/** The route starts only when the body is first read, and goes on only as fast as that is. */
export function streamReply(
  exchange: Exchange,
  { isJson, vary }: ReplyForm,
  start: (signal: AbortSignal) => unknown,
): Response {
  const headers = exchange.complete({
    "content-type": isJson ? JSON_STREAM_TYPE : STREAM_TYPE,
    ...vary && { vary },
  });
  if (exchange.request.method === "HEAD") {
    return new Response(null, { headers });
  }
  const frames = isJson ? JSON_FRAMES : BINARY_FRAMES;
  const leaving = new AbortController();
  const source = framesOf(exchange, frames, start, leaving.signal);
  let isWaiting = false;
  let heartbeat: ReturnType<typeof setTimeout> | undefined;

  const body = new ReadableStream<Uint8Array>({
    pull(controller) {
      heartbeat ??= setTimeout(() => {
        heartbeat = undefined;
        controller.enqueue(frames.heartbeat());
      }, HEARTBEAT_MS);
      if (isWaiting) return;
      isWaiting = true;
      source.next().then(({ done, value }) => {
        isWaiting = false;
        clearTimeout(heartbeat);
        heartbeat = undefined;
        if (leaving.signal.aborted) return;
        controller.enqueue(value);
        if (done) controller.close();
      }).catch((thrown) => exchange.report(thrown));
    },
    cancel() {
      clearTimeout(heartbeat);
      leaving.abort();
      // Not awaited: a generator that ignores its signal may never go on.
      source.return(frames.end()).catch((thrown) => exchange.report(thrown));
    },
  }, { highWaterMark: 0 });
  return new Response(body, { headers });
}

/** Yields a frame for each item, and returns the last frame. */
async function* framesOf(
  exchange: Exchange,
  frames: Frames,
  start: (signal: AbortSignal) => unknown,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array, Uint8Array> {
  try {
    const items = exchange.checked(await start(signal)) as AsyncIterable<
      unknown
    >;
    for await (const item of exchange.refusal ? [] : items) {
      if (exchange.refusal || signal.aborted) break;
      yield frames.item(
        exchange.route!.stream as never,
        item,
        ownLimits(exchange.server.settings),
      );
    }
  } catch (thrown) {
    // Throwing is how most code answers an abort.
    if (
      !signal.aborted || (thrown as Error | undefined)?.name !== "AbortError"
    ) exchange.crash(thrown);
  }
  return exchange.refusal ? frames.error(exchange.refusal.text) : frames.end();
}
