// Only `allow` lets a caller in, and only `fail` refuses one. A return that looks like either must not pass for it.

import { describe } from "../../core/errors.ts";
import { droppedRefusalIn, refusalIn } from "../../edge/returned.ts";
import type { Node } from "../../schema/node.ts";

function misuse(what: string, cause: unknown): TypeError {
  return new TypeError(`${what}; to refuse a call, use fail`, { cause });
}

export function checkContext(context: unknown): void {
  const refusal = refusalIn(context);
  if (refusal) throw misuse(`context returned ${refusal}`, context);
}

export function checkOutput(value: unknown, schema: Node | undefined): void {
  const refusal = droppedRefusalIn(value, schema);
  if (refusal) throw misuse(`The route returned ${refusal}`, value);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then ===
    "function";
}

/** The `allow` of one call. What it gives lets no other call in. */
export class Permits {
  /** The arguments of each use. */
  readonly #given = new Map<unknown, unknown[]>();

  readonly allow = (...given: unknown[]): object => {
    const permit = {};
    this.#given.set(permit, given);
    // Nobody else will see it reject.
    if (isPromise(given[0])) given[0].then(undefined, () => {});
    return permit;
  };

  /** The route's context. It throws unless the guard returned a sound permit. */
  contextOf(guard: string, returned: unknown): unknown {
    const given = this.#given.get(returned);
    if (!given) {
      throw new TypeError(
        `The guard ${guard} must return allow(value), allow() or fail(kind)`,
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
    throw misuse(`The guard ${guard} gave allow ${refused}`, value);
  }
}
