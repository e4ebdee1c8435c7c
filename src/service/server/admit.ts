// Only `allow` lets a caller in, and only `fail` refuses one. A return that looks like either must not pass for it.

import { describe } from "../../core/errors.ts";
import type { Exchange } from "../../edge/server/exchange.ts";
import { isPromise, misuse, refusalIn } from "../../edge/server/returned.ts";
import { contextCall, guardCall } from "./call.ts";

export type Admit = (call: object, ...rest: unknown[]) => unknown;

export interface NamedGuard {
  name: string;
  run: Admit;
}

/** Runs `context` and then the guard, and gives the route's context. */
export async function admit(
  exchange: Exchange,
  findContext: Admit | undefined,
  guard: NamedGuard | undefined,
  rest: unknown[],
): Promise<unknown> {
  if (findContext) {
    const context = await findContext(contextCall(exchange), ...rest);
    if (exchange.hasFailed(context)) return;
    const refusal = refusalIn(context);
    if (refusal) throw misuse(`context returned ${refusal}`, context);
    exchange.context = context;
  }
  if (!guard) return exchange.context;

  /** The arguments of each use of this call's `allow`, whose permits let no other call in. */
  const permits = new Map<unknown, unknown[]>();
  function allow(...given: unknown[]): object {
    const permit = {};
    permits.set(permit, given);
    // Nobody else will see it reject.
    if (isPromise(given[0])) given[0].then(undefined, () => {});
    return permit;
  }
  const verdict = await guard.run(guardCall(exchange, allow), ...rest);
  if (!exchange.hasFailed(verdict)) {
    return allowedIn(guard, permits.get(verdict));
  }
}

/** It throws unless the guard returned a sound permit. */
function allowedIn(
  { name }: NamedGuard,
  given: unknown[] | undefined,
): unknown {
  if (!given) {
    throw new TypeError(
      `The guard ${name} must return allow(value), allow() or fail(kind)`,
    );
  }
  const [value] = given;
  if (given.length === 0) return;
  const refused = !value
    ? describe(value)
    : isPromise(value)
    ? "a promise, which it must await"
    : refusalIn(value);
  if (!refused) return value;
  throw misuse(`The guard ${name} gave allow ${refused}`, value);
}
