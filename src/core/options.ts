import { describeThrown, mustBe } from "./errors.ts";
import type { IntegerMode } from "./variant.ts";

/** How to decode. */
export interface UnpackOptions<Mode extends IntegerMode = IntegerMode> {
  /**
   * The type of every integer. `"number"` is faster, and gives `overflow`
   * above 2^53-1. Default: `"bigint"`.
   */
  integers?: Mode | undefined;
  /** Give each byte element its own memory. Without it, they are views of the input. Default: `true`. */
  copy?: boolean | undefined;
  /**
   * What a string that is not UTF-8 becomes: an error, text with U+FFFD in
   * place of the bad parts, or bytes. Default: `"error"`.
   */
  invalidUtf8?: "error" | "replace" | "bytes" | undefined;
  /** Refuse padded varints, for hashing and signing. Default: `false`. */
  canonical?: boolean | undefined;
  /** The largest count accepted, or `Infinity`. If given, it bounds memory too. Default: 2^24. */
  maxElements?: number | undefined;
}

/** The options of every decoder, checked and completed. An entry point heeds those that it documents. */
export interface Settings {
  readonly integers: IntegerMode;
  readonly copy: boolean;
  readonly invalidUtf8: "error" | "replace" | "bytes";
  readonly canonical: boolean;
  readonly maxElements: number;
  /** The most that elements and the weights of costly values may add up to. */
  readonly maxWeight: number;
  readonly maxDepth: number;
  readonly maxBytes: number;
  readonly trustLength: boolean;
  readonly signal: AbortSignal | null | undefined;
  /** What becomes of the elements that a newer schema added. */
  readonly extras: "keep" | "skip" | "refuse";
  /**
   * What a `trusted` sender adds is kept, but a `caller` could plant a value in a future field.
   * An `unknown` one is taken for a caller, unless `keepUnknown` says otherwise.
   */
  readonly sender: "trusted" | "unknown" | "caller";
}

type AnyOptions =
  & {
    [Name in Exclude<keyof Settings, "maxWeight" | "extras" | "sender">]?:
      | Settings[Name]
      | undefined;
  }
  & { keepUnknown?: boolean | undefined; exact?: boolean | undefined };

export const DEFAULT_MAX_DEPTH = 64;

/** For bytes that the program holds already. Weights do not count, so that stored data always opens. */
export const DEFAULTS: Settings = {
  integers: "bigint",
  copy: true,
  invalidUtf8: "error",
  canonical: false,
  maxElements: 16_777_216,
  maxWeight: Infinity,
  maxDepth: DEFAULT_MAX_DEPTH,
  maxBytes: Infinity,
  trustLength: false,
  signal: undefined,
  extras: "keep",
  sender: "trusted",
};

/** The limits for what comes from the network. They suit an isolate of 128 MB. */
export const NETWORK_LIMITS = {
  maxBytes: 8_388_608,
  maxElements: 262_144,
} as const;

/** Reads each option once, in place of its default. Returns the settings, or what is wrong. */
export function resolveOptions(
  options: AnyOptions | undefined,
  defaults: Settings = DEFAULTS,
): Settings | string {
  if (options === undefined) return defaults;
  if (typeof options !== "object" || !options) {
    return mustBe("options", "an object", options);
  }
  try {
    return overlay(options, defaults);
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

function overlay(options: AnyOptions, defaults: Settings): Settings | string {
  const {
    integers = defaults.integers,
    copy = defaults.copy,
    invalidUtf8 = defaults.invalidUtf8,
    canonical = defaults.canonical,
    maxElements,
    maxDepth = defaults.maxDepth,
    maxBytes = defaults.maxBytes,
    trustLength = defaults.trustLength,
    signal,
    exact = false,
    keepUnknown = !exact && defaults.sender === "trusted",
  } = options;
  if (integers !== "bigint" && integers !== "number") {
    return mustBe("integers", '"bigint" or "number"', integers);
  }
  if (
    invalidUtf8 !== "error" && invalidUtf8 !== "replace" &&
    invalidUtf8 !== "bytes"
  ) {
    return mustBe("invalidUtf8", '"error", "replace" or "bytes"', invalidUtf8);
  }
  if (signal != null && typeof signal.addEventListener !== "function") {
    return mustBe("signal", "an AbortSignal", signal);
  }
  if (exact && keepUnknown) {
    return mustBe("exact", "false with keepUnknown", exact);
  }
  return checkFlag("copy", copy) ?? checkFlag("canonical", canonical) ??
    checkFlag("trustLength", trustLength) ?? checkFlag("exact", exact) ??
    checkFlag("keepUnknown", keepUnknown) ??
    checkLimit("maxElements", maxElements === undefined ? 0 : maxElements) ??
    checkLimit("maxDepth", maxDepth) ?? checkLimit("maxBytes", maxBytes) ?? {
    integers,
    copy,
    invalidUtf8,
    canonical,
    maxElements: maxElements ?? defaults.maxElements,
    // Weights guard the heap, so they never tighten a limit that is low already.
    maxWeight: Math.max(
      maxElements ?? defaults.maxWeight,
      NETWORK_LIMITS.maxElements,
    ),
    maxDepth,
    maxBytes,
    trustLength,
    signal,
    extras: exact ? "refuse" : keepUnknown ? "keep" : "skip",
    sender: keepUnknown && defaults.sender === "unknown"
      ? "trusted"
      : defaults.sender,
  };
}

/** The defaults for what such a sender sends over the network. */
export function networkDefaults(sender: Settings["sender"]): Settings {
  return resolveOptions(NETWORK_LIMITS, { ...DEFAULTS, sender }) as Settings;
}

/** Says what is wrong with a limit, if anything is. */
export function checkLimit(name: string, limit: unknown): string | undefined {
  return typeof limit === "number" && limit >= 0 && Math.floor(limit) === limit
    ? undefined
    : mustBe(name, "an integer >= 0 or Infinity", limit);
}

/** Says what is wrong with a flag, if anything is. */
export function checkFlag(name: string, flag: unknown): string | undefined {
  return typeof flag === "boolean"
    ? undefined
    : mustBe(name, "a boolean", flag);
}
