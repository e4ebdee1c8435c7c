import { mustBe } from "../core/errors.ts";
import {
  DEFAULT_MAX_DEPTH,
  networkDefaults,
  type Settings,
} from "../core/options.ts";
import type { DecodeOptions } from "../schema/decode.ts";
import type { EncodeOptions } from "../schema/encode.ts";
import type { StreamOptions } from "../stream/options.ts";

/** How to decode typed messages from the network. */
export interface EdgeOptions
  extends DecodeOptions, Pick<StreamOptions, "signal"> {
  /** The most bytes in one message, or `Infinity`. Default: 8 MiB. */
  maxBytes?: number | undefined;
  /** The most elements in one message, nested ones included. Default: 2^18. */
  maxElements?: number | undefined;
}

/** The defaults by who sent a message. */
export const FROM_TRUSTED: Settings = /* @__PURE__ */ networkDefaults(
  "trusted",
);
export const FROM_CALLER: Settings = /* @__PURE__ */ networkDefaults("caller");

/** Says what is wrong with a timeout, if anything is. */
export function checkTimeout(timeout: unknown): string | undefined {
  return typeof timeout === "number" && timeout >= 0
    ? undefined
    : mustBe("timeout", "a number >= 0", timeout);
}

/** How a client writes. A low limit is meant for senders, not for one's own values. */
export function ownLimits({ maxDepth }: { maxDepth: number }): EncodeOptions {
  return { maxDepth: Math.max(maxDepth, DEFAULT_MAX_DEPTH) };
}

/** How a server writes. A caller is never shown what a stored value has kept. */
export function forReply({ maxDepth }: { maxDepth: number }): EncodeOptions {
  return {
    maxDepth: Math.max(maxDepth, DEFAULT_MAX_DEPTH),
    keepUnknown: false,
  };
}
