import { describeThrown, mustBe } from "../core/errors.ts";
import type { SchemaSettings } from "../json/json_decoding.ts";
import {
  checkTextOption,
  type DecodeOptions,
  decodingSettingsOf,
} from "../schema/decode.ts";
import type { EncodeOptions } from "../schema/encode.ts";
import { DEFAULT_MAX_DEPTH } from "../schema/stack.ts";
import {
  resolveStreamOptions,
  type StreamOptions,
  type StreamSettings,
} from "../stream/options.ts";

/** How to decode typed messages from the network. */
export interface EdgeOptions
  extends DecodeOptions, Pick<StreamOptions, "signal"> {
  /** The most bytes in one message, or `Infinity`. Default: 8 MiB. */
  maxBytes?: number | undefined;
  /** The most elements in one message, nested ones included. Default: 2^18. */
  maxElements?: number | undefined;
}

export type EdgeSettings = StreamSettings & SchemaSettings;

/**
 * Who sent a message. What a `trusted` one adds is kept, but a caller could plant a value in a
 * future field. An `unknown` sender is taken for a caller, unless `keepUnknown` says otherwise.
 */
export type Sender = "trusted" | "unknown" | "caller";

const defaults: { [Name in Sender]?: EdgeSettings | string } = {};

/** Returns the settings, or what is wrong with the options. */
export function resolveEdgeOptions(
  options: EdgeOptions | undefined,
  sender: Sender,
): EdgeSettings | string {
  if (options === undefined) {
    return defaults[sender] ??= resolveEdgeOptions({}, sender);
  }
  const settings = resolveStreamOptions(options);
  if (typeof settings === "string") return settings;
  try {
    const own = decodingSettingsOf(
      options,
      sender === "caller" || sender === "unknown" && !options.keepUnknown,
    );
    if (typeof own === "string") return own;
    return checkTextOption(settings) ?? Object.assign(settings, own);
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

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
