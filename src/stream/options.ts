import { describeThrown, mustBe } from "../core/errors.ts";
import {
  checkFlag,
  checkLimit,
  NETWORK_LIMITS,
  resolveOptions,
  type Settings,
  type UnpackOptions,
} from "../core/options.ts";
import type { IntegerMode } from "../core/variant.ts";

/** How to decode from the network. The limits suit an isolate of 128 MB. */
export interface StreamOptions<Mode extends IntegerMode = IntegerMode>
  extends UnpackOptions<Mode> {
  /**
   * The most bytes in one vector, or in one element of an
   * `UnpackElementsStream`, headers included; or `Infinity`. Default: 8 MiB.
   */
  maxBytes?: number | undefined;
  /**
   * The largest count accepted, or `Infinity`. Default: 2^18, and no limit for
   * an `UnpackElementsStream`.
   */
  maxElements?: number | undefined;
  /**
   * Ends the wait for a slow sender. A body then gives `read-failed`, and a
   * stream fails with the signal's reason.
   */
  signal?: AbortSignal | null | undefined;
}

export interface StreamSettings extends Settings {
  readonly maxBytes: number;
  readonly signal?: AbortSignal | null | undefined;
  readonly trustLength?: boolean;
}

/** Returns the settings, or what is wrong with the options. */
export function resolveStreamOptions(
  options: StreamOptions & { trustLength?: boolean | undefined } = {},
  maxElements: number = NETWORK_LIMITS.maxElements,
): StreamSettings | string {
  try {
    const settings = resolveOptions(options, maxElements);
    if (typeof settings === "string") return settings;
    const { maxBytes = NETWORK_LIMITS.maxBytes, signal, trustLength = false } =
      options;
    if (signal != null && typeof signal.addEventListener !== "function") {
      return mustBe("signal", "an AbortSignal", signal);
    }
    return checkFlag("trustLength", trustLength) ??
      checkLimit("maxBytes", maxBytes) ??
      Object.assign(settings, { maxBytes, signal, trustLength });
  } catch (thrown) {
    return describeThrown(thrown);
  }
}
