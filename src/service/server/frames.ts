// The frames of a stream, in each form.

import { unwrap } from "../../core/result.ts";
import { toJson } from "../../json/to_json.ts";
import { encode, type EncodeOptions } from "../../schema/encode.ts";
import type { Schema } from "../../schema/types.ts";
import { pack } from "../../vector/pack.ts";
import {
  END,
  ERROR,
  HEARTBEAT,
  ITEM,
  JSON_STREAM_TYPE,
  STREAM_TYPE,
} from "../protocol.ts";

export interface Frames {
  type: string;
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

export const BINARY_FRAMES: Frames = {
  type: STREAM_TYPE,
  item: (schema, value, options) =>
    unwrap(pack([ITEM, unwrap(encode(schema, value, options))])),
  end: () => unwrap(pack([END])),
  error: (problem) => unwrap(pack([ERROR, problem])),
  heartbeat: () => unwrap(pack([HEARTBEAT])),
};

const line = (json: string): Uint8Array =>
  new TextEncoder().encode(`${json}\n`);

export const JSON_FRAMES: Frames = {
  type: JSON_STREAM_TYPE,
  item: (schema, value, options) =>
    line(JSON.stringify({ value: unwrap(toJson(schema, value, options)) })),
  end: () => line('{"end":true}'),
  error: (problem) => line(`{"error":${problem}}`),
  heartbeat: () => line("{}"),
};
