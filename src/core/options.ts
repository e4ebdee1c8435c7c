import { mustBe } from "./errors.ts";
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

/** Options that were checked and completed. */
export type Settings =
  & {
    readonly [Name in keyof UnpackOptions]-?: NonNullable<UnpackOptions[Name]>;
  }
  & {
    /** The most that elements and the weights of costly values may add up to. */
    readonly maxWeight: number;
  };

/** The defaults for what comes from the network. They suit an isolate of 128 MB. */
export const NETWORK_LIMITS = {
  maxBytes: 8_388_608,
  maxElements: 262_144,
} as const;

export const DEFAULTS = /* @__PURE__ */ resolveOptions({}) as Settings;

/** Reads each option once. Returns the settings, or what is wrong. */
export function resolveOptions(
  options: UnpackOptions,
  defaultMaxElements?: number,
): Settings | string {
  if (typeof options !== "object" || !options) {
    return mustBe("options", "an object", options);
  }
  const {
    integers = "bigint",
    copy = true,
    invalidUtf8 = "error",
    canonical = false,
    maxElements = defaultMaxElements,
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
  return checkFlag("copy", copy) ?? checkFlag("canonical", canonical) ??
    checkLimit("maxElements", maxElements === undefined ? 0 : maxElements) ?? {
    integers,
    copy,
    invalidUtf8,
    canonical,
    maxElements: maxElements ?? 2 ** 24,
    // Weights guard the heap, so they never tighten a limit that is low already.
    // Where nobody chose a limit they do not count, so that stored data always opens.
    maxWeight: Math.max(maxElements ?? Infinity, NETWORK_LIMITS.maxElements),
  };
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
