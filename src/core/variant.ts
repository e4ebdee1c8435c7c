/** The type that decoded integers get. */
export type IntegerMode = "bigint" | "number";

/** One element: an unsigned 64-bit integer, a string or bytes. Decoders give bytes on an `ArrayBuffer`. */
export type Variant<
  Mode extends IntegerMode = "bigint",
  Memory extends ArrayBufferLike = ArrayBufferLike,
> = (Mode extends "number" ? number : bigint) | string | Uint8Array<Memory>;

/** A list of elements. */
export type Vector<
  Mode extends IntegerMode = "bigint",
  Memory extends ArrayBufferLike = ArrayBufferLike,
> = Variant<Mode, Memory>[];

/** A vector to pack. A number must be a safe integer, 0 or more. */
export type VectorInput = readonly (Variant | number)[];

/** Bytes to decode: a buffer, or any view of one, such as a `Uint8Array`. */
export type BytesInput = ArrayBufferView | ArrayBufferLike;

/** What is packed: a {@linkcode VectorInput}, in which a buffer is bytes too. */
export type Packable = readonly (Variant | number | ArrayBufferLike)[];

/** What is decoded: bytes, or the fragments of a WebSocket message. */
export type Decodable = BytesInput | readonly Uint8Array[];

// The index that precedes each element on the wire.
export const UINT = 0;
export const STRING = 1;
export const BYTES = 2;

/** What each index is called. */
export const KIND_NAMES = ["uint", "string", "bytes"] as const;
