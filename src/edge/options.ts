import { describeThrown, mustBe } from "../core/errors.ts";
import { NETWORK_LIMITS } from "../core/options.ts";
import type { SchemaSettings } from "../json/json_decoding.ts";
import {
  checkSettings,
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

let defaults: EdgeSettings | string | undefined;

/** Returns the settings, or what is wrong with the options. */
export function resolveEdgeOptions(
  options?: EdgeOptions,
): EdgeSettings | string {
  if (options === undefined) return defaults ??= resolveEdgeOptions({});
  const settings = resolveStreamOptions(options);
  if (typeof settings === "string") return settings;
  try {
    const own = decodingSettingsOf(options);
    // Weights guard the heap, so they never tighten a limit that is low already.
    const maxWeight = Math.max(
      settings.maxElements,
      NETWORK_LIMITS.maxElements,
    );
    return checkSettings(settings, own) ??
      Object.assign(settings, own, { maxWeight, fallbackRoom: Infinity });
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

/** A low limit is meant for senders, not for one's own values. */
export function ownLimits(
  { maxDepth }: { maxDepth: number },
): EncodeOptions | undefined {
  return maxDepth > DEFAULT_MAX_DEPTH ? { maxDepth } : undefined;
}
