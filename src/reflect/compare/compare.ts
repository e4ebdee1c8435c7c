import type { Description } from "../description/format.ts";
import { rebuild } from "../description/from_description.ts";
import { type Change, Comparison } from "./comparison.ts";
import { found } from "./findings.ts";
import { compareRoutes } from "./routes.ts";

/**
 * Lists how schemas changed, judged by their bytes. Those of a service are also judged as JSON
 * clients see them, and `json` says so for all or for none. A part that is used in many places is listed once.
 * A description that cannot be read is a breaking change.
 *
 * @example
 * ```ts
 * import { compare, describe } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const [change] = compare(describe({ Id: s.uint }), describe({ Id: s.u64 }));
 * assertEquals([change?.path, change?.severity], [["Id"], "readers-first"]);
 * ```
 */
export function compare(
  before: Description,
  after: Description,
  options?: { json?: boolean | undefined },
): Change[] {
  const [old, now] = [rebuild(before), rebuild(after)];
  if (!old.ok) {
    return [{ path: [], ...found.unreadable("before", old.error.message) }];
  }
  if (!now.ok) {
    return [{ path: [], ...found.unreadable("after", now.error.message) }];
  }
  const json = options?.json;
  const comparison = new Comparison(old.value, now.value.parts, json);
  for (const [step, schema] of old.value.schemas) {
    const successor = now.value.schemas.get(step);
    if (successor) comparison.messages(schema, successor, { step }, false);
    else comparison.report({ step }, found.schemaGone);
  }
  for (const step of now.value.schemas.keys()) {
    if (!old.value.schemas.has(step)) {
      comparison.report({ step }, found.newSchema);
    }
  }
  compareRoutes(comparison, old.value, now.value);
  return comparison.finish();
}
