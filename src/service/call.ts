import type { Exchange } from "./exchange.ts";

/** What a route is given beside its input. */
export class Call {
  readonly #exchange: Exchange;
  readonly request: Request;
  readonly fail: Exchange["fail"];
  readonly context: unknown;

  /**
   * Each costs a server time, so it is made only for a route that asks. Getters
   * made anew for every call would keep each request until a full collection.
   */
  static readonly #ON_DEMAND: PropertyDescriptorMap = {
    signal: {
      enumerable: true,
      get(this: Call): AbortSignal {
        return this.request.signal;
      },
    },
    headers: {
      enumerable: true,
      get(this: Call): Headers {
        return this.#exchange.headers ??= new Headers();
      },
    },
  };

  constructor(exchange: Exchange, context: unknown) {
    this.#exchange = exchange;
    this.request = exchange.request;
    this.fail = exchange.fail;
    this.context = context;
    // As own properties, so that `{ ...call }` has them.
    Object.defineProperties(this, Call.#ON_DEMAND);
  }
}
