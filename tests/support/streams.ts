import fc from "fast-check";

/** A source that gives one chunk per read, and records what is asked of it. */
export function spySource(chunks: Iterable<unknown>) {
  const iterator = chunks[Symbol.iterator]();
  const cancellation = deferred();
  const spy = {
    pulls: 0,
    cancelled: cancellation.promise,
    stream: new ReadableStream<Uint8Array>({
      pull(controller) {
        spy.pulls++;
        const { done, value } = iterator.next();
        if (done) controller.close();
        else controller.enqueue(value as Uint8Array);
      },
      cancel: () => cancellation.resolve(),
    }, { highWaterMark: 0 }),
  };
  return spy;
}

function deferred() {
  let resolve!: () => void;
  const promise = new Promise<void>((settle) => resolve = settle);
  return { promise, resolve };
}

export const streamOf = (chunks: Iterable<unknown>) => spySource(chunks).stream;

export function* endless(first: Uint8Array, repeated: Uint8Array) {
  yield first;
  while (true) yield repeated;
}

export async function collect<T>(stream: ReadableStream<T>): Promise<T[]> {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

/** Cuts bytes into chunks whose sizes repeat in turn. */
export function* cut(bytes: Uint8Array, sizes: number[]) {
  for (let at = 0, i = 0; at < bytes.length; i++) {
    yield bytes.slice(at, at += sizes[i % sizes.length]!);
  }
}

/** Sizes for `cut`: some may be empty, but not all. */
export const chunkSizes = fc.tuple(
  fc.array(fc.nat(9)),
  fc.constantFrom(1, 3, 50, 9999),
)
  .map(([sizes, last]) => [...sizes, last]);

/** Lets every stream that can make progress do so. */
export const settle = () => new Promise((done) => setTimeout(done, 10));
