// Which route a URL names, and the input in its query.

import { fromBase64 } from "../../core/base64.ts";
import { mustBe } from "../../core/errors.ts";
import type { Source } from "../../edge/server/plan.ts";
import { type Refusal, refusal } from "../../edge/server/responses.ts";

/** Where a character first stands in a URL, or the end of what precedes its fragment. */
function positionOf(character: "?" | "#", url: string): number {
  const at = url.indexOf(character);
  const fragment = url.indexOf("#");
  const end = fragment < 0 ? url.length : fragment;
  return at < 0 || at > end ? end : at;
}

/** The prefix as a path has it: encoded, and between slashes. */
export function baseOf(prefix: unknown): string {
  if (typeof prefix !== "string" || /[?#]|:\/\//.test(prefix)) {
    throw new TypeError(mustBe("prefix", "a path", prefix));
  }
  return new URL(`http://localhost/${prefix.replace(/^\//, "")}`).pathname
    .replace(/\/?$/, "/");
}

/** What follows the base. `URL` would cost a small call up to a tenth of its time. */
export function routePathOf(url: string, base: string): string | undefined {
  const start = url.indexOf("/", url.indexOf("//") + 2);
  if (!url.startsWith(base, start)) return;
  // Some clients escape the one character of an identifier that is no letter, digit or underscore.
  return url.slice(start + base.length, positionOf("?", url)).replaceAll(
    "%24",
    "$",
  );
}

const INPUT = /(?:^|&)(m|json)(?:=([^&]*)|(?=&|$))/g;

/** Other parameters are let be. */
export function queryOf(
  url: string,
  takesJson: boolean,
  needsInput: boolean,
): Source | Refusal {
  const search = url.slice(positionOf("?", url) + 1, positionOf("#", url));
  INPUT.lastIndex = 0;
  const [, name, text = ""] = INPUT.exec(search) ?? [];
  if (!name && !needsInput) return { isJson: takesJson, query: "" };
  if (!name || name === "json" && !takesJson || INPUT.test(search)) {
    return invalid(
      `The query must have ${takesJson ? "one of m and json" : "m"}, once`,
    );
  }
  if (name === "m") {
    const query = /^[\w-]*$/.test(text) && fromBase64(text);
    return query
      ? { isJson: false, query }
      : invalid("The parameter m must be base64url without padding");
  }
  try {
    // URLSearchParams would put U+FFFD for what is not UTF-8.
    return {
      isJson: true,
      query: decodeURIComponent(text.replaceAll("+", " ")),
    };
  } catch {
    return invalid("The parameter json must be percent-encoded UTF-8");
  }
}

function invalid(detail: string): Refusal {
  return refusal(400, { kind: "invalid-query", detail });
}
