// What a stream route returns, as something that can be closed while it waits.

export interface Items {
  next(): Promise<IteratorResult<unknown>>;
  close(): unknown;
}

interface NodeStream extends AsyncIterable<unknown> {
  on(event: "error", listener: () => void): this;
  destroy(reason: Error): void;
}

/** Takes all that `for await` does. The iterators of streams would close only after their next item. */
export function itemsOf(returned: unknown): Items {
  const source = Object(returned);
  if ("getReader" in source) {
    const reader = source.getReader();
    return { next: () => reader.read(), close: () => reader.cancel() };
  }
  const iterator = source[Symbol.asyncIterator]?.() ?? each(source);
  return {
    next: () => iterator.next(),
    close: () =>
      "readableFlowing" in source ? abort(source) : iterator.return?.(),
  };
}

function abort(stream: NodeStream): void {
  stream.on("error", () => {}).destroy(
    new DOMException("The stream has ended", "AbortError"),
  );
}

async function* each(items: Iterable<unknown>): AsyncGenerator<unknown> {
  yield* items;
}
