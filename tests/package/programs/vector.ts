import {
  pack,
  unpack,
  unpackAt,
  unpackLazy,
  unwrap,
} from "@nir3x/variantvector";
import type { RawData } from "ws";

export const onMessage = (data: RawData) => unpack(data);
export const lazy = unpackLazy(new Uint8Array(1));
export const prefix = unpackAt(new Uint8Array(1), 0, { integers: "number" });
export const hashed = async (data: Uint8Array<ArrayBuffer>) =>
  pack([await crypto.subtle.digest("SHA-256", data)]);
export const packAll = (...args: Parameters<typeof pack>) =>
  new Response(unwrap(pack(...args)));

/** The line that the docs give for decoded bytes. */
export const reply = (bytes: Uint8Array) => new Response(bytes.slice());

const wrapped =
  <Args extends unknown[], R>(run: (...args: Args) => R) => (...args: Args) =>
    run(...args);
export const codec = [wrapped(pack), wrapped(unpack)] as const;
