// How a client's values travel: in binary, or as JSON.

import type { Settings } from "../../core/options.ts";
import type { Result } from "../../core/result.ts";
import type { Problem } from "../../edge/client/status_error.ts";
import type { BodyFormat } from "../../edge/decode_body.ts";
import type { Node } from "../../schema/node.ts";

export type Outcome = Result<unknown, object>;

type RequestBody = Uint8Array<ArrayBuffer> | string;

/** What a stream holds. Frames of other kinds are left out. */
export type Frame =
  | { item: Outcome }
  | { problem: Problem | undefined }
  | "end";

export interface Form<B extends RequestBody = RequestBody> {
  type: string;
  streamType: string;
  /** The body of a route without input. */
  empty: B;
  write(
    schema: Node,
    value: unknown,
    settings: Settings,
  ): Result<B, object>;
  query(body: B): string;
  body: BodyFormat<object>;
  problemOf(text: string): Problem | undefined;
  dataOf(
    problem: Problem,
    schema: Node,
    settings: Settings,
  ): Outcome | undefined;
  /** Makes a function that takes each chunk of a stream in turn. */
  frames(
    schema: Node,
    settings: Settings,
  ): (chunk: Uint8Array) => Iterable<Frame>;
}
