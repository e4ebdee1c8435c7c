import {
  PackStream,
  unpackBody,
  UnpackStream,
} from "@nir3x/variantvector/stream";
import type { IncomingMessage } from "node:http";

export const read = (request: IncomingMessage | Request | Blob) =>
  unpackBody(request);
export const results = new UnpackStream().readable;
export const vectors = new PackStream().writable;

const wrapped =
  <Args extends unknown[], R>(run: (...args: Args) => R) => (...args: Args) =>
    run(...args);
export const readBody = wrapped(unpackBody);
