/** A generator that never waits would keep other requests waiting, so it must pause after so long. */
const TURN_MS = 2;

/** Or after so many items, since a deployed worker's clock stands still while it computes. */
const TURN_ITEMS = 1024;

/** Taken now, since a test's fake one may never fire. A message port would be served before any socket. */
const startTimer = setTimeout;

/** A stream's share of the event loop. */
export class Turn {
  /** True once the stream had to be paused, which shows that its items are ready together. */
  isProducingFast = false;
  readonly #onEnd: () => void;
  #end: Promise<void> | undefined;
  #start = 0;
  #items = 0;

  /** `onEnd` runs when the loop first turns after an item was asked for. */
  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  /** Counts an item, and waits if the loop has not turned for too long. */
  async take(): Promise<void> {
    if (
      this.#end &&
      (++this.#items > TURN_ITEMS || performance.now() - this.#start > TURN_MS)
    ) {
      this.isProducingFast = true;
      await this.#end;
    }
    if (this.#end) return;
    this.#start = performance.now();
    this.#items = 0;
    this.#end = new Promise((resolve) =>
      startTimer(() => {
        this.#end = undefined;
        this.#onEnd();
        resolve();
      })
    );
  }
}
