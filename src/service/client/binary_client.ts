import { fromBase64, toBase64 } from "../../core/base64.ts";
import { DEFAULTS, type Settings } from "../../core/options.ts";
import {
  MOST_PROBLEM_BYTES,
  problemOf,
} from "../../edge/client/status_error.ts";
import { BINARY } from "../../edge/decode_body.ts";
import { MEDIA_TYPE } from "../../edge/media_types.ts";
import { ownLimits } from "../../edge/options.ts";
import { encode } from "../../schema/encode.ts";
import { reportAt } from "../../schema/errors.ts";
import type { Node } from "../../schema/node.ts";
import { addHint } from "../../stream/hints.ts";
import { Scanner } from "../../stream/scanner.ts";
import { END, ERROR, ITEM, STREAM_TYPE } from "../protocol.ts";
import type { Client, ClientOptions, Service } from "../types.ts";
import { clientOf } from "./calls.ts";
import type { Form, Frame } from "./form.ts";

/**
 * A method for each route. Each gives a Result, or for a stream one for each
 * item. It never rejects and never retries.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { client, service } from "@nir3x/variantvector/service";
 *
 * const notes = service({ get: { input: s.uint, output: s.string } });
 * export const api = client(notes, "/api/", { headers: () => ({ authorization: "Bearer 123" }) });
 * ```
 *
 * @throws {TypeError} If it is given no service.
 */
export function client<S extends Service>(
  service: S,
  baseUrl: string | URL,
  options?: ClientOptions,
): Client<S> {
  return clientOf(BINARY_FORM, service, baseUrl, options);
}

const BINARY_FORM: Form<Uint8Array<ArrayBuffer>> = {
  type: MEDIA_TYPE,
  streamType: STREAM_TYPE,
  empty: /* @__PURE__ */ new Uint8Array(0),
  write: (schema, value, settings) =>
    encode(schema, value, ownLimits(settings)),
  query: (body) =>
    `m=${
      toBase64(body).replaceAll("+", "-").replaceAll("/", "_").replaceAll(
        "=",
        "",
      )
    }`,
  body: BINARY,
  problemOf,
  dataOf(problem, schema, settings) {
    const bytes = fromBase64(problem.bytes);
    return bytes && BINARY.decode(schema, bytes, settings);
  },
  frames(schema, settings) {
    // A frame may hold a problem instead of an item, and has a few bytes around either.
    const scanner = new Scanner({
      ...DEFAULTS,
      copy: false,
      maxBytes: settings.maxBytes + MOST_PROBLEM_BYTES,
    });
    return function* (chunk) {
      scanner.append(chunk);
      while (!scanner.isIdle && scanner.vector()) {
        const frame = frameOf(scanner, schema, settings);
        if (frame) yield frame;
      }
    };
  },
};

function frameOf(
  scanner: Scanner,
  schema: Node,
  settings: Settings,
): Frame | undefined {
  if (scanner.isFaulty) {
    const item = reportAt("read the stream", scanner.reader.fault!);
    const { source, position, end } = scanner.takeFrame(
      scanner.reader.end,
    );
    addHint(item.error, source.subarray(position, end));
    return { item };
  }
  const frame = scanner.takeFrame(scanner.reader.position);
  const offset = frame.origin + frame.position;
  const count = frame.count();
  const first = count > 0 && frame.variant();
  const kind = typeof first === "bigint" && Number(first);
  if (kind === END) return "end";
  if (kind !== ITEM && kind !== ERROR) return;
  const payload = count > 1 && frame.variant();
  if (kind === ERROR) {
    return {
      problem:
        typeof payload === "string" && payload.length <= MOST_PROBLEM_BYTES
          ? problemOf(payload)
          : undefined,
    };
  }
  if (typeof payload === "object") {
    // No value may view the memory of a later frame.
    const message = settings.copy ? payload : payload.slice();
    return { item: BINARY.decode(schema, message, settings) };
  }
  return {
    item: reportAt("read the stream", {
      kind: "type-mismatch",
      offset,
      message: `the item at offset ${offset} holds no message`,
    }),
  };
}
