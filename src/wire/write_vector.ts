import { outOfRange } from "./uint64.ts";
import { writeBytes } from "./write_bytes.ts";
import { asBytes } from "../core/bytes.ts";
import {
  describeThrown,
  type EncodeError,
  mustBe,
  refuseArgument,
  report,
} from "../core/errors.ts";
import type { Inserts } from "./inserts.ts";
import type { Result } from "../core/result.ts";
import { writeLargeBigints, writeNumbers } from "./write_run.ts";
import { releaseWriter, takeWriter, type Writer } from "./writer.ts";

/** In a shorter vector, runs do not repay their set-up. */
const SHORTEST_RUN = 16;

/**
 * Writes a vector to scratch memory and hands that to `finish`, so a refused
 * vector touches no target. Given `inserts`, it notes large byte elements there
 * instead of copying them. Whatever throws becomes a Result.
 */
export function withVector<T>(
  vector: unknown,
  finish: (writer: Writer) => Result<T, EncodeError>,
  inserts?: Inserts,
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
  inserts?: Inserts,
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
      i = writeNumbers(writer, vector, i, count);
    } else if (typeof value === "bigint") {
      i = writeLargeBigints(writer, vector, i, count);
    }
  }
  writer.element = -1;
}

function writeVariant(
  writer: Writer,
  value: unknown,
  inserts?: Inserts,
): boolean {
  if (typeof value === "string") return writer.string(value);
  if (typeof value === "number" || typeof value === "bigint") {
    return writer.integer(value) || writer.fail(outOfRange(value));
  }
  const bytes = asBytes(value);
  if (bytes) return inserts?.take(writer, bytes) || writeBytes(writer, bytes);
  return writer.fail({
    kind: "unsupported-type",
    message: mustBe("it", "an integer, a string or bytes", value),
  });
}
