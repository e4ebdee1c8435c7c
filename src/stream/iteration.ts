/**
 * Gives a stream its own `for await`. The runtimes' is slow for small items,
 * is missing in Safari, and on workerd's older compatibility dates reports a
 * failure as an unhandled rejection even when the loop catches it.
 */
export function iterateByReader<T>(
  stream: ReadableStream<T>,
  hasQueued: () => boolean,
): void {
  function values(
    options?: { preventCancel?: boolean },
  ): AsyncIterableIterator<T> {
    let reader: ReadableStreamDefaultReader<T> | undefined = stream.getReader();
    function release(): void {
      reader?.releaseLock();
      reader = undefined;
    }
    async function waitForNext(): Promise<IteratorResult<T>> {
      let step: IteratorResult<T> = { done: true, value: undefined };
      try {
        return step = await reader?.read() as IteratorResult<T> ?? step;
      } finally {
        if (step.done) release();
      }
    }
    return {
      next: () =>
        reader && hasQueued()
          ? reader.read() as Promise<IteratorResult<T>>
          : waitForNext(),
      async return(value) {
        const cancelling = options?.preventCancel || reader?.cancel(value);
        release();
        await cancelling;
        return { done: true, value };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }
  const method = { value: values, configurable: true, writable: true };
  Object.defineProperties(stream, {
    values: method,
    [Symbol.asyncIterator]: method,
  });
}
