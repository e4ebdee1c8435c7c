import { watch } from "./waiting.ts";

/**
 * Ends a series of waits after some time or when a signal aborts, even if what is
 * pending ignores that. `AbortSignal.timeout` cannot be cleared, and would outlive each request.
 */
export class Deadline {
  readonly #isEndless: boolean;
  readonly #timer: Timer;
  readonly #unwatch: (() => void) | undefined;
  readonly #work: AbortController | undefined;
  #ended: { reason: unknown } | undefined;
  #interrupt: ((reason: unknown) => void) | undefined;

  /** `work` is aborted when it ends. */
  constructor(
    timeout: number,
    signal?: AbortSignal | null,
    work?: AbortController,
  ) {
    this.#work = work;
    this.#timer = this.#endAfter(timeout);
    this.#unwatch = signal ? watch(signal, (why) => this.end(why)) : undefined;
    this.#isEndless = timeout === Infinity && !signal && !work;
  }

  get hasEnded(): boolean {
    return this.#ended !== undefined;
  }

  /** Rejects once the deadline has ended, which a wait of over `longestPause` makes it do. */
  wait<T>(
    pending: T | PromiseLike<T>,
    longestPause: number = Infinity,
  ): T | PromiseLike<T> {
    if (this.#isEndless && longestPause === Infinity) return pending;
    const waiting = new Promise<T>((resolve, reject) => {
      this.#interrupt = reject;
      if (this.#ended) reject(this.#ended.reason);
      Promise.resolve(pending).then(resolve, reject);
    });
    const timer = this.#endAfter(longestPause);
    return timer ? waiting.finally(() => clearTimeout(timer)) : waiting;
  }

  end(reason: unknown): void {
    this.#ended ??= { reason };
    this.#interrupt?.(reason);
    this.#work?.abort(reason);
  }

  release(): void {
    if (this.#timer) clearTimeout(this.#timer);
    this.#unwatch?.();
  }

  #endAfter(delay: number): Timer {
    // Timers take a longer delay for none at all.
    if (delay >= 2 ** 31) return;
    return setTimeout(
      () =>
        this.end(new DOMException(`No end after ${delay} ms`, "TimeoutError")),
      delay,
    );
  }
}

type Timer = ReturnType<typeof setTimeout> | undefined;
