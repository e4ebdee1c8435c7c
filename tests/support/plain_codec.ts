// The format, written as plainly as possible and sharing nothing with src/.

import type { UnpackOptions, Variant, VectorInput } from "../../mod.ts";

type Options = UnpackOptions & { maxBytes?: number };

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const VALUE_BITS = [7n, 14n, 21n, 28n, 35n, 42n, 49n, 56n, 64n];
const strictText = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const lossyText = new TextDecoder("utf-8", { ignoreBOM: true });

const sizeOf = (value: bigint) =>
  VALUE_BITS.findIndex((bits) => value < 2n ** bits) + 1;

export function plainVarint(value: bigint, size = sizeOf(value)): number[] {
  const marker = "1".repeat(size - 1) + (size < 9 ? "0" : "");
  const bits = marker +
    value.toString(2).padStart(size * 8 - marker.length, "0");
  return bits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2));
}

export function plainPack(vector: VectorInput, varint = plainVarint) {
  const elements = vector.flatMap((value) => {
    if (typeof value === "number" || typeof value === "bigint") {
      return [...varint(0n), ...varint(BigInt(value))];
    }
    const isText = typeof value === "string";
    const payload = isText ? new TextEncoder().encode(value) : value;
    const index = varint(isText ? 1n : 2n);
    return [...index, ...varint(BigInt(payload.length)), ...payload];
  });
  return Uint8Array.from([...varint(BigInt(vector.length)), ...elements]);
}

/** The vector at `start` and its end, or the error's data without a message. */
export function plainUnpackAt(
  bytes: Uint8Array,
  start: number,
  options: Options = {},
): { vector: Variant<"bigint" | "number">[]; end: number } | { error: object } {
  const { maxElements = 2 ** 24, maxBytes = Infinity } = options;
  let at = start;
  let place = {};
  const fault = (kind: string, offset: number, extra = {}) => ({
    error: { kind, offset, ...place, ...extra },
  });

  function take(size: number, declaredAt: number) {
    if (at + size - start > maxBytes) {
      const extra = { limit: "maxBytes", max: maxBytes };
      throw fault("limit-exceeded", declaredAt, extra);
    }
    const needed = size - (bytes.length - at);
    if (needed > 0) throw fault("truncated", at, { needed });
    return new Uint8Array(bytes.subarray(at, at += size));
  }

  function varint(mustBeSafe: boolean) {
    const offset = at;
    const marker = (bytes[at] ?? 0).toString(2).padStart(8, "0");
    const size = /^1*/.exec(marker)![0].length + 1;
    const value = take(size, offset)
      .reduce((sum, byte) => sum * 256n + BigInt(byte), 0n) %
      2n ** VALUE_BITS[size - 1]!;
    if (options.canonical && size !== sizeOf(value)) {
      throw fault("non-canonical", offset);
    }
    if (mustBeSafe && value > MAX_SAFE) {
      throw fault("overflow", offset, { value });
    }
    return value;
  }

  function element() {
    const indexAt = at;
    const index = varint(false);
    if (index > 2n) throw fault("unknown-index", indexAt, { index });
    if (index === 0n) {
      return options.integers === "number"
        ? Number(varint(true))
        : varint(false);
    }
    const lengthAt = at;
    const payload = take(Number(varint(true)), lengthAt);
    if (index === 2n) return payload;
    try {
      return strictText.decode(payload);
    } catch {
      if (options.invalidUtf8 === "bytes") return payload;
      if (options.invalidUtf8 === "replace") return lossyText.decode(payload);
      throw fault("invalid-utf8", at - payload.length);
    }
  }

  try {
    const count = varint(true);
    if (count > maxElements) {
      const extra = { limit: "maxElements", max: maxElements };
      throw fault("limit-exceeded", start, extra);
    }
    const vector = [];
    while (vector.length < count) {
      place = { element: vector.length };
      vector.push(element());
    }
    return { vector, end: at };
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    return thrown as { error: object };
  }
}

/** What `outcome(unpack(bytes, options))` should be. */
export function plainUnpack(bytes: Uint8Array, options?: Options): unknown {
  const read = plainUnpackAt(bytes, 0, options);
  if ("error" in read) return read.error;
  const length = bytes.length - read.end;
  return length
    ? { kind: "trailing-bytes", offset: read.end, length }
    : read.vector;
}
