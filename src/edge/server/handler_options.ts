import { checkFlag, type Settings } from "../../core/options.ts";
import { resolveTyped } from "../../schema/decode.ts";
import { checkTimeout, type EdgeOptions, FROM_CALLER } from "../options.ts";
import type { Route } from "../route.ts";

/** How a handler reads and answers. */
export interface HandlerOptions extends EdgeOptions {
  /** The milliseconds that a body may take to arrive, or `Infinity`. Default: 30,000. */
  timeout?: number | undefined;
  /** Also read JSON, and answer in it when asked. Default: `false`. */
  json?: boolean | undefined;
  /**
   * Read a body that declares a small length in one call, which takes much less
   * CPU. It suits requests that come from a server's HTTP parser. Default: `false`.
   */
  trustLength?: boolean | undefined;
  /** Gzip a reply of 2 KiB or more, if the client allows it. Default: `false`. */
  compress?: boolean | undefined;
}

export interface HandlerSettings extends Settings {
  timeout: number;
  json: boolean;
  compress: boolean;
}

/** Returns the settings, or what is wrong in words that a client may see. */
export function resolveHandlerOptions(
  options: HandlerOptions = {},
  route: Pick<Route, "maxBytes" | "maxElements"> = {},
): HandlerSettings | string {
  const {
    timeout = 30_000,
    json = false,
    compress = false,
    ...others
  } = options;
  others.maxBytes = route.maxBytes ?? others.maxBytes;
  others.maxElements = route.maxElements ?? others.maxElements;
  const problem = checkTimeout(timeout) ?? checkFlag("json", json) ??
    checkFlag("compress", compress);
  if (problem) return problem;
  const settings = resolveTyped(others, FROM_CALLER);
  return typeof settings === "string"
    ? settings
    : { ...settings, timeout, json, compress };
}
