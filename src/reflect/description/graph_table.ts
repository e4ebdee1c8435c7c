// A graph as a description gives it back: an array of its nodes, whose refs are
// numbers. They are checked as those of the graph itself are.

import { FAILED, peekCount } from "../../schema/decoding.ts";
import { define } from "../../schema/define.ts";
import { array } from "../../schema/kinds/array.ts";
import { pastTheTable } from "../../schema/kinds/graph.ts";
import { uint } from "../../schema/kinds/integers.ts";
import { nodeOf } from "../../schema/node.ts";
import type { Schema } from "../../schema/types.ts";

type AnySchema = Schema<unknown, never>;

/** The length of the innermost table that is being read or written. */
let nodeCount = Infinity;

function inTable<T>(count: number, run: () => T): T {
  const outer = nodeCount;
  nodeCount = count;
  try {
    return run();
  } finally {
    nodeCount = outer;
  }
}

export function graphTable(node: AnySchema): AnySchema {
  const inner = nodeOf(array(node), "table");
  return define({ kind: "graph", inner }, {
    layout: inner.layout,
    write(encoding, rows) {
      if (!Array.isArray(rows)) return inner.write(encoding, rows);
      return rows.length === 0
        ? encoding.invalid("a graph has at least its root")
        : inTable(rows.length, () => inner.write(encoding, rows));
    },
    read(decoding) {
      const start = decoding.reader.position;
      const count = peekCount(decoding);
      if (count < 0) return FAILED;
      return count === 0
        ? decoding.wrongCount(start, 0, 1)
        : inTable(count, () => inner.read(decoding));
    },
  });
}

export function graphPosition(): AnySchema {
  const inner = nodeOf(uint, "position");
  return define({ kind: "graphRef", inner }, {
    layout: inner.layout,
    write: (encoding, position) =>
      inner.write(encoding, position) &&
      (position as number < nodeCount ||
        encoding.invalid(
          pastTheTable(position as number, nodeCount).join(" "),
        )),
    read(decoding) {
      const start = decoding.reader.position;
      const position = inner.read(decoding);
      return position === FAILED || position as number < nodeCount
        ? position
        : decoding.invalid(
          start,
          ...pastTheTable(position as number, nodeCount),
        );
    },
  });
}
