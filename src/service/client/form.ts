// How a client's values travel: in binary, or as JSON.

import type { Result } from "../../core/result.ts";
import type { EdgeSettings } from "../../edge/options.ts";
import type { Problem } from "../../edge/status_error.ts";
import type { Node } from "../../schema/node.ts";
import type { BodySink } from "../../stream/read_body.ts";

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
    settings: EdgeSettings,
  ): Result<B, object>;
  query(body: B): string;
  sink(schema: Node, settings: EdgeSettings): BodySink<unknown, object>;
  dataOf(
    problem: Problem,
    schema: Node,
    settings: EdgeSettings,
  ): Outcome | undefined;
  /** Makes a function that takes each chunk of a stream in turn. */
  frames(
    schema: Node,
    settings: EdgeSettings,
  ): (chunk: Uint8Array) => Iterable<Frame>;
}
