// The JSON forms of values that JSON lacks. A reader gives undefined for what
// is not in its form.

import { fromBase64 } from "../core/base64.ts";
import { fromHex, toHex } from "../core/hex.ts";
import type { Variant } from "../core/variant.ts";
import { nanosecondsOf, withNanoseconds } from "../schema/fine_time.ts";
import { isObject } from "../schema/kinds/record.ts";
import type { Json } from "../schema/types.ts";

export const NON_FINITE: Map<string, number> = new Map([["NaN", NaN], [
  "Infinity",
  Infinity,
], [
  "-Infinity",
  -Infinity,
], ["-0", -0]]);

/** Python, Ruby and databases also write a space for the T, and a zone without its colon or minutes. */
const ISO_DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)[T ](\d\d:\d\d)(?:(:\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-]\d\d)(?::?(\d\d))?)$/i;

export function floatToJson(value: number): number | string {
  return Number.isFinite(value) ? value : `${value}`;
}

export function floatFromJson(json: unknown): number | undefined {
  // An infinite number is one that was too large for `JSON.parse`.
  return Number.isFinite(json)
    ? json as number
    : NON_FINITE.get(json as string);
}

export function bigintFromJson(json: unknown): bigint | undefined {
  const isExact = typeof json === "string"
    ? /^-?\d{1,40}$/.test(json)
    : typeof json === "bigint" || Number.isSafeInteger(json);
  return isExact ? BigInt(json as string | number | bigint) : undefined;
}

/** With any digits below the millisecond that it was read with. */
export function dateToJson(date: Date): string {
  const nanoseconds = nanosecondsOf(date, date.getTime());
  const digits = `${nanoseconds}`.padStart(6, "0").replace(/(000)+$/, "");
  return date.toISOString().replace("Z", `${digits}Z`);
}

/** Digits below the millisecond are dropped, unless the Date is for a form that `isFine` enough to hold them. */
export function dateFromJson(json: unknown, isFine = false): Date | undefined {
  const parts = typeof json === "string" && ISO_DATE.exec(json);
  if (!parts) return;
  const [
    ,
    year,
    month,
    day,
    minutes,
    seconds = ":00",
    fraction = "",
    zoneHours = "+00",
    zoneMinutes = "00",
  ] = parts;
  const calendarDay = `${year}-${month}-${day}`;
  // Engines would take February 30 for a day in March.
  if (new Date(`${calendarDay}T00:00Z`).getUTCDate() !== Number(day)) return;
  const milliseconds = fraction.padEnd(3, "0").slice(0, 3);
  const date = new Date(
    `${calendarDay}T${minutes}${seconds}.${milliseconds}${zoneHours}:${zoneMinutes}`,
  );
  if (Number.isNaN(date.getTime())) return;
  return isFine
    ? withNanoseconds(date, Number(fraction.slice(3, 9).padEnd(6, "0")))
    : date;
}

/** The form that the command line has for an element without a schema. */
export function variantToJson(value: Variant): Json {
  if (typeof value === "string") return value;
  if (typeof value === "object") return { hex: toHex(value) };
  // Most readers of JSON would round a larger number.
  return value <= Number.MAX_SAFE_INTEGER
    ? Number(value)
    : { uint: `${value}` };
}

/** It leaves the range of an integer to the schema. */
export function variantFromJson(json: unknown): Variant | number | undefined {
  if (
    typeof json === "string" || typeof json === "number" ||
    typeof json === "bigint"
  ) return json;
  const [entry, another] = isObject(json) ? Object.entries(json) : [];
  if (!entry || another || typeof entry[1] !== "string") return;
  const [key, text] = entry;
  if (key === "uint") {
    return text.startsWith("-") ? undefined : bigintFromJson(text);
  }
  return key === "hex"
    ? fromHex(text)
    : key === "base64"
    ? fromBase64(text)
    : undefined;
}
