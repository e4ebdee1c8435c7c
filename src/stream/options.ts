import {
  networkDefaults,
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

export const STREAM_DEFAULTS: Settings = /* @__PURE__ */ networkDefaults(
  "unknown",
);
