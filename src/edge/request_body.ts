// Reads a request's body as a route's input.

import type { Result } from "../core/result.ts";
import { IS_DENO } from "../core/runtime.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import { nodeOf } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import {
  type BodySink,
  readBody,
  type ReadError,
  readFailure,
  timedOut,
} from "../stream/read_body.ts";
import { watch } from "../stream/waiting.ts";
import { messageSink, readHeld } from "./decode_body.ts";
import { drain, isWorthDraining } from "./drain.ts";
import type { HandlerSettings } from "./handler_options.ts";
import {
  type JsonBodyError,
  jsonValueSink,
  readHeldJson,
} from "./json_body.ts";
import { BINARY_TYPES, JSON_TYPE } from "./media_types.ts";
import { type Refusal, unsupported } from "./responses.ts";

export type InputResult = Result<
  unknown,
  SchemaDecodeError | JsonBodyError | ReadError
>;

/** The most that `trustLength` lets a runtime gather unchecked. */
const LARGEST_TRUSTED = 2 ** 20;

/** Deno gives a body that has arrived already within so many, which spares a timer that is a tenth of the request's cost. */
const MICROTASKS_FOR_ARRIVED_BODY = 6;

/** A 415, unless a route takes this media type. */
export function refuseType(
  type: string,
  { json }: HandlerSettings,
): Refusal | undefined {
  if (BINARY_TYPES.includes(type) || json && type === JSON_TYPE) return;
  const accepted = (json ? [...BINARY_TYPES, JSON_TYPE] : BINARY_TYPES).join(
    ", ",
  );
  return unsupported(
    `The Content-Type must be one of ${accepted}`,
    { accept: accepted },
  );
}

/** The promise never rejects. */
export function readInput(
  request: Request,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): Promise<InputResult> {
  return settings.trustLength && hasTrustedLength(request, settings.maxBytes)
    ? readInOneCall(request, schema, isJson, settings)
    : readAsStream(request, schema, isJson, settings);
}

function readAsStream(
  request: Request,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): Promise<InputResult> {
  const sink: BodySink<unknown, SchemaDecodeError | JsonBodyError> = isJson
    ? jsonValueSink(nodeOf(schema, "input"), settings)
    : messageSink(schema, settings);
  if (isWorthDraining(request)) sink.drain = drain;
  return readBody(request, settings, sink, settings.timeout);
}

/** Reads input that is all there, under the same limits as a body. Only JSON may be text. */
export function decodeInput(
  input: Uint8Array | string,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): InputResult {
  return isJson
    ? readHeldJson(nodeOf(schema, "input"), input, settings)
    : readHeld(schema, input as Uint8Array, settings);
}

function hasTrustedLength({ headers }: Request, maxBytes: number): boolean {
  const length = headers.get("content-length");
  return length !== null && /^\d+$/.test(length) &&
    Number(length) <= Math.min(maxBytes, LARGEST_TRUSTED) &&
    !headers.has("content-encoding") && !headers.has("transfer-encoding");
}

/** It never asks for `request.body`, which takes servers off their fast path. */
function readInOneCall(
  request: Request,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): Promise<InputResult> {
  const { timeout, signal } = settings;
  const asStream = () => readAsStream(request, schema, isJson, settings);
  if (request.bodyUsed || signal?.aborted) return asStream();
  return new Promise((resolve) => {
    let isOver = false;
    function finish(outcome: InputResult | Promise<InputResult>): void {
      isOver = true;
      clearTimeout(timer);
      unwatch?.();
      resolve(outcome);
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unwatch = signal &&
      watch(signal, (reason) => finish(readFailure(reason)));
    request.arrayBuffer().then(
      (buffer) =>
        isOver ||
        finish(decodeInput(new Uint8Array(buffer), schema, isJson, settings)),
      // A body that could not even be started on is locked, which the other way reports.
      (cause) =>
        isOver || finish(request.bodyUsed ? readFailure(cause) : asStream()),
    ).catch((thrown) => finish(readFailure(thrown)));
    if (timeout >= 2 ** 31) return;
    afterMicrotasks(IS_DENO ? MICROTASKS_FOR_ARRIVED_BODY : 0, () => {
      if (!isOver) {
        timer = setTimeout(
          () => finish(readFailure(timedOut(timeout))),
          timeout,
        );
      }
    });
  });
}

function afterMicrotasks(count: number, run: () => void): void {
  if (count === 0) run();
  else Promise.resolve().then(() => afterMicrotasks(count - 1, run));
}
