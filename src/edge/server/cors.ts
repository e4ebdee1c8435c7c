import { mustBe } from "../../core/errors.ts";
import type { HeaderFields } from "./responses.ts";

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[\w.:[\]-]+$/;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;

/** The longest that Chromium keeps a preflight's answer. */
const PREFLIGHT_SECONDS = "7200";

export class Cors {
  /** Undefined for any. */
  readonly #origins: Set<string> | undefined;

  constructor(allowed: readonly string[] | "*") {
    if (allowed === "*") return;
    if (!Array.isArray(allowed)) {
      throw new TypeError(
        mustBe("cors", 'an array of origins, or "*"', allowed),
      );
    }
    this.#origins = new Set(allowed.map(originOf));
  }

  /** Adds what every reply to this request carries. */
  mark(fields: HeaderFields, request: Request): void {
    let origin = "*";
    if (this.#origins) {
      fields.vary = fields.vary ? `${fields.vary}, Origin` : "Origin";
      origin = request.headers.get("origin") ?? "";
      if (!this.#origins.has(origin)) return;
      fields["access-control-allow-credentials"] = "true";
    }
    fields["access-control-allow-origin"] = origin;
    fields["access-control-expose-headers"] = "Retry-After";
  }

  /** The further fields of the answer, if this is a preflight. */
  preflight({ method, headers }: Request): HeaderFields | undefined {
    if (method !== "OPTIONS" || !headers.has("access-control-request-method")) {
      return;
    }
    if (this.#origins && !this.#origins.has(headers.get("origin") ?? "")) {
      return {};
    }
    const names = (headers.get("access-control-request-headers") ?? "").split(
      ",",
    ).map((name) => name.trim());
    return {
      "access-control-allow-methods": "GET, HEAD, POST",
      "access-control-allow-headers": names.filter((name) =>
        HEADER_NAME.test(name)
      ).join(", "),
      "access-control-max-age": PREFLIGHT_SECONDS,
      "vary": "Access-Control-Request-Headers",
    };
  }
}

/** As a browser sends it: in lower case, with no slash and no default port. */
function originOf(given: unknown): string {
  const origin = typeof given === "string"
    ? given.toLowerCase().replace(/\/$/, "")
    : "";
  if (!ORIGIN.test(origin)) {
    throw new TypeError(
      mustBe("an origin in cors", "such as https://example.com", given),
    );
  }
  return origin.startsWith("http") ? new URL(origin).origin : origin;
}
