import { timedOut } from "../../stream/read_body.ts";
import { watch } from "../../stream/waiting.ts";

/** Ends the waits of one call, even if a `fetch` of the user's own ignores its signal. */
export class CallTimer {
  /** For the request. It is the caller's own, unless the call can end in another way too. */
  readonly signal: AbortSignal | null | undefined;
  /** Stops listening to the caller's signal. */
  readonly release: () => void = () => {};
  readonly #timeout: number;
  readonly #controller: AbortController | undefined;
  #interrupt: ((reason: unknown) => void) | undefined;

  constructor(
    timeout: number,
    signal: AbortSignal | null | undefined,
    isStream = false,
  ) {
    this.#timeout = timeout;
    this.signal = signal;
    if (timeout === Infinity && !isStream) return;
    const controller = this.#controller = new AbortController();
    this.signal = controller.signal;
    this.release = watch(
      signal,
      (reason) => isStream ? this.giveUp(reason) : controller.abort(reason),
    );
  }

  /** Rejects with a TimeoutError if the wait is too long, or with the reason for giving up. */
  wait<T>(pending: T | Promise<T>): Promise<T> {
    const timeout = this.#timeout;
    let id: ReturnType<typeof setTimeout> | undefined;
    return new Promise<T>((resolve, reject) => {
      this.#interrupt = reject;
      Promise.resolve(pending).then(resolve, reject);
      // Timers take a longer delay for none at all.
      if (timeout < 2 ** 31) {
        id = setTimeout(() => this.giveUp(timedOut(timeout)), timeout);
      }
    }).finally(() => clearTimeout(id));
  }

  giveUp(reason: unknown): void {
    this.#interrupt?.(reason);
    this.#controller?.abort(reason);
  }
}
