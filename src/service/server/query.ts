// The input of a GET.

import { fromBase64 } from "../../core/base64.ts";

export interface Query {
  isJson: boolean;
  bytes: Uint8Array;
}

/** Returns the input in a URL's query, or what is wrong with it. Other parameters are let be. */
export function readQuery(search: string, takesJson: boolean): Query | string {
  const found = search.split("&").filter((parameter) =>
    /^(m|json)(=|$)/.test(parameter)
  );
  const isJson = found[0]?.startsWith("json") ?? false;
  if (found.length !== 1 || isJson && !takesJson) {
    return `The query must have ${takesJson ? "one of m and json" : "m"}, once`;
  }
  const text = found[0]!.replace(/^\w+=?/, "");
  if (!isJson) {
    const bytes = /^[\w-]*$/.test(text) && fromBase64(text);
    return bytes
      ? { isJson, bytes }
      : "The parameter m must be base64url without padding";
  }
  try {
    // URLSearchParams would put U+FFFD for what is not UTF-8.
    return {
      isJson,
      bytes: new TextEncoder().encode(
        decodeURIComponent(text.replaceAll("+", " ")),
      ),
    };
  } catch {
    return "The parameter json must be percent-encoded UTF-8";
  }
}
