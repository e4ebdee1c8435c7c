// The rows of a dump in which each message follows its length. It holds one frame at a time.

import { type Result, success } from "../../core/result.ts";
import { takeMessage } from "../../stream/frames.ts";
import type { Framing } from "../../stream/framing.ts";
import type { Prefix } from "../../stream/length_prefix.ts";
import { Scanner } from "../../stream/scanner.ts";
import { failureOf, type Reader } from "../../wire/reader.ts";
import { skipElements } from "../../wire/skip_element.ts";
import type { PayloadError } from "../advice.ts";
import { type DumpRow, faultyRow, rowOf } from "./columns.ts";

export type Dump = Framing<Iterable<DumpRow>, PayloadError>;

/** Undefined stands for a wait for more input. */
type Results = Generator<Result<Iterable<DumpRow>, PayloadError> | undefined>;

/** `rowsFrom` gives the dump of messages that have no prefix, numbered from `first`. */
export function frameRows(
  prefix: Prefix,
  rowsFrom: (first: number) => Dump,
): Dump {
  function* results(scanner: Scanner): Results {
    for (let count = 0;;) {
      const { reader } = scanner;
      const start = reader.position;
      // No bytes are a sound stream, but whoever inspects them expected a frame.
      const waits = scanner.isIdle && (count > 0 || !scanner.ended);
      const message = waits ? undefined : takeMessage(scanner, prefix);
      if (!message) {
        yield;
        continue;
      }
      yield success(prefixRows(message, start, reader.end, `frame ${count}: `));
      if (!message.fault) yield* inFrame(message, rowsFrom(count++));
      if (message.fault) yield failureOf(message);
    }
  }
  return (scanner) => {
    const iterator = results(scanner);
    return () => iterator.next().value;
  };
}

/** For the prefix at `start`, in input that has come up to `inputEnd`. */
function prefixRows(
  message: Reader,
  start: number,
  inputEnd: number,
  label: string,
): DumpRow[] {
  const { position, end, fault } = message;
  const row = (meaning: string): DumpRow =>
    rowOf(message, start, Math.max(position, start + 1), label + meaning);
  if (!fault) return [row(`length ${end - position}`)];
  if (fault.kind !== "truncated") {
    return [{ ...row("refused"), fault: fault.kind }];
  }
  const cut = faultyRow(message, inputEnd, fault, label);
  return position > start
    ? [row(`length ${inputEnd - position + fault.needed}`), cut]
    : [cut];
}

/** If bytes are spare, it leaves that fault in the reader. */
function* inFrame(message: Reader, dump: Dump): Results {
  const { source, settings, origin, position: start, end } = message;
  const count = message.count();
  const isWhole = count >= 0 && skipElements(message, count);
  const scanner = new Scanner(
    settings,
    source.slice(start, isWhole ? message.position : end),
  );
  scanner.reader.origin = origin + start;
  scanner.ended = true;
  const next = dump(scanner);
  for (let result; (result = next());) yield result;
  if (message.atEnd()) return;
  const spare = rowOf(message, message.position, end, "  spare bytes");
  yield success([{ ...spare, fault: message.fault!.kind }]);
}
