import { isUint8Array } from "./bytes.ts";
import {
  describeThrown,
  type EncodeError,
  mustBe,
  refuseArgument,
  report,
} from "./errors.ts";
import type { Result } from "./result.ts";
import { writeLargeBigints, writeSmallNumbers } from "./write_run.ts";
import { releaseWriter, takeWriter, type Writer } from "./writer.ts";

/** In a shorter vector, runs do not repay their set-up. */
const SHORTEST_RUN = 16;

/** From this size, copying a payload twice costs more than noting it. */
const LARGE_PAYLOAD = 256;

/** A large payload that was left out of the writer's bytes, and its place. */
export interface Insert {
  at: number;
  payload: Uint8Array;
  length: number;
}

export function totalSize(writer: Writer, inserts: Insert[]): number {
  let size = writer.position;
  for (let i = 0; i < inserts.length; i++) size += inserts[i]!.length;
  return size;
}

/**
 * Writes a vector to scratch memory and hands that to `finish`, so a refused
 * vector touches no target. Given `inserts`, it notes large byte elements there
 * instead of copying them. Whatever throws becomes a Result.
 */
export function withVector<T>(
  vector: unknown,
  finish: (writer: Writer) => Result<T, EncodeError>,
  inserts?: Insert[],
): Result<T, EncodeError> {
  let writer: Writer | undefined;
  try {
    writer = takeWriter();
    const result = writeVector(writer, vector, inserts) ?? finish(writer);
    releaseWriter(writer);
    return result;
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown), writer?.element);
  }
}

function writeVector(
  writer: Writer,
  vector: unknown,
  inserts?: Insert[],
): { ok: false; error: EncodeError } | undefined {
  if (!Array.isArray(vector)) {
    return refuseArgument(mustBe("vector", "an array", vector));
  }
  const count = vector.length;
  writer.count(count);
  for (let i = 0; i < count;) {
    const value: unknown = vector[writer.element = i++];
    if (!writeVariant(writer, value, inserts)) {
      return report("pack", writer.fault!, writer.element);
    }
    if (count < SHORTEST_RUN) continue;
    if (typeof value === "number") {
      i = writeSmallNumbers(writer, vector, i, count);
    } else if (typeof value === "bigint") {
      i = writeLargeBigints(writer, vector, i, count);
    }
  }
  writer.element = -1;
}

function writeVariant(
  writer: Writer,
  value: unknown,
  inserts?: Insert[],
): boolean {
  if (typeof value === "string") return writer.string(value);
  if (typeof value === "number" || typeof value === "bigint") {
    return writer.integer(value);
  }
  if (!isUint8Array(value)) {
    return writer.fail({
      kind: "unsupported-type",
      message: mustBe("it", "an integer, a string or a Uint8Array", value),
    });
  }
  const { length } = value;
  if (!inserts || length < LARGE_PAYLOAD) return writer.bytes(value);
  writer.bytesHeader(length);
  inserts.push({ at: writer.position, payload: value, length });
  return true;
}
