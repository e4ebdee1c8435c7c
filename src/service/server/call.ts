// What `context`, a guard and a route are given.

import type { Exchange } from "../../edge/server/exchange.ts";
import type { Keyed } from "../../schema/define_own.ts";

/**
 * A signal and Headers each cost a server microseconds, so they are made only when
 * they are asked for. Getters would cost as much to define, and on a prototype
 * `{ ...call }` would lose them.
 */
class OnDemand implements ProxyHandler<object> {
  readonly #exchange: Exchange;
  readonly #headers: "sharedHeaders" | "routeHeaders";

  constructor(exchange: Exchange, headers: "sharedHeaders" | "routeHeaders") {
    this.#exchange = exchange;
    this.#headers = headers;
  }

  get(call: object, key: PropertyKey): unknown {
    const value: unknown = (call as Keyed)[key];
    if (value !== NOT_YET) return value;
    return key === "signal"
      ? this.#exchange.request.signal
      : this.#exchange[this.#headers] ??= new Headers();
  }
}

const NOT_YET = /* @__PURE__ */ Symbol("made on demand");

export function contextCall(exchange: Exchange): object {
  const { request, fail } = exchange;
  const route = exchange.plan!.name;
  const call = { request, fail, route, headers: NOT_YET };
  return new Proxy(call, new OnDemand(exchange, "sharedHeaders"));
}

export function guardCall(
  exchange: Exchange,
  allow: () => object,
): object {
  const { request, fail, context } = exchange;
  const route = exchange.plan!.name;
  const call = { request, allow, fail, route, context, headers: NOT_YET };
  return new Proxy(call, new OnDemand(exchange, "sharedHeaders"));
}

export function routeCall(exchange: Exchange, context: unknown): object {
  const { request, fail } = exchange;
  const call = { request, fail, context, signal: NOT_YET, headers: NOT_YET };
  return new Proxy(call, new OnDemand(exchange, "routeHeaders"));
}
