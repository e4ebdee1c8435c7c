// The JSON Schema of each kind that is no vector.

import { rangeOf, storedRangeOf } from "../../schema/bounds.ts";
import type { Range } from "../../schema/traits.ts";
import type { Json } from "../../schema/types.ts";
import type { Core, VectorCore } from "../slot.ts";
import { NON_FINITE } from "../../json/scalars.ts";

export type JsonObject = { [key: string]: Json };

type Scalar = Exclude<Core, VectorCore>;

const SAFE = Number.MAX_SAFE_INTEGER;

/** `isInput` adds the other forms that `fromJson` takes. */
export function scalarSchema(
  core: Scalar,
  range: Range | undefined,
  isInput: boolean,
): JsonObject {
  if (core.kind === "typedArray") {
    return { type: "array", items: itemSchema(core.type, isInput) };
  }
  if (core.kind === "enum") return enumSchema(core, isInput);
  const kind = core.kind === "storedAs" ? core.scalar : core.kind;
  const [low, high] = range ?? storedRangeOf(core, []);
  switch (kind) {
    case "uint":
    case "int":
      return { type: "integer", minimum: Number(low), maximum: Number(high) };
    case "u64":
    case "i64":
      return bigintSchema(kind === "i64", [low, high], isInput);
    case "float":
      return floatSchema(
        range && isInput && core.kind === "storedAs" && core.form === "bits32"
          ? asWritten(range)
          : range,
        isInput,
      );
    case "bool":
      return { type: "boolean" };
    case "date":
      // The format has no room for a year of six digits, nor for the looser forms.
      return {
        anyOf: [{ type: "string", format: "date-time" }, {
          type: "string",
          pattern: isInput
            ? "^(\\d{4}|[+-]\\d{6})-\\d\\d-\\d\\d[Tt ]\\d\\d:"
            : "^[+-]\\d{6}-",
        }],
      };
    case "string":
      return {
        type: "string",
        ...low > 0 && { minLength: Number(low) },
        ...high < Infinity && { maxLength: Number(high) },
      };
    case "bytes":
    case "byteString":
      return { type: "string", contentEncoding: "base64" };
    case "uuid":
      return {
        type: "string",
        format: "uuid",
        pattern: "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$",
      };
    case "bits":
      return { type: "array", items: { type: "boolean" } };
    case "json":
      return {};
    case "variant":
      return variantSchema(isInput);
    default:
      return kind satisfies never;
  }
}

function enumSchema(
  { names, codes, isOpen }: Scalar & { kind: "enum" },
  isInput: boolean,
): JsonObject {
  const named = { type: "string", enum: [...names] };
  if (!isOpen) return named;
  const unnamed = !isInput && { not: { enum: [...codes] } };
  const others: JsonObject[] = typeof codes[0] === "string"
    ? [{
      type: "object",
      properties: { code: { type: "string", ...unnamed } },
      required: ["code"],
    }]
    : [
      { type: "integer", minimum: 0, maximum: SAFE, ...unnamed },
      { type: "string", pattern: "^\\d{16,20}$" },
    ];
  return { anyOf: [named, ...others] };
}

/** Widens the rounded bounds of a float32 to take in the short numbers that round to them, such as 0.1. */
function asWritten(range: Range): Range {
  const [low, high] = range as [number, number];
  function shortest(float: number): number {
    let digits = 1;
    while (Math.fround(Number(float.toPrecision(digits))) !== float) digits++;
    return Number(float.toPrecision(digits));
  }
  return [Math.min(low, shortest(low)), Math.max(high, shortest(high))];
}

export function variantSchema(isInput: boolean): JsonObject {
  const only = (key: string, text: JsonObject): JsonObject => ({
    type: "object",
    properties: { [key]: { type: "string", ...text } },
    required: [key],
    additionalProperties: false,
  });
  return {
    anyOf: [
      { type: "integer", minimum: 0, maximum: SAFE },
      { type: "string" },
      only("uint", { pattern: "^\\d+$" }),
      only("hex", { pattern: "^([0-9a-fA-F]{2})*$" }),
      ...isInput ? [only("base64", { contentEncoding: "base64" })] : [],
    ],
  };
}

function bigintSchema(
  isSigned: boolean,
  [low, high]: Range,
  isInput: boolean,
): JsonObject {
  const text = {
    type: "string",
    pattern: isSigned ? "^-?\\d+$" : isInput ? "^(\\d+|-0+)$" : "^\\d+$",
  };
  const number = {
    type: "integer",
    minimum: Math.max(Number(low), -SAFE),
    maximum: Math.min(Number(high), SAFE),
  };
  return isInput ? { anyOf: [text, number] } : text;
}

function floatSchema(range: Range | undefined, isInput: boolean): JsonObject {
  const [low, high] = (range ?? [-Infinity, Infinity]) as [number, number];
  const names = [...NON_FINITE].filter(([name, value]) =>
    (isInput || name !== "-0") && (!range || value >= low && value <= high)
  ).map(([name]) => name);
  const number = {
    type: "number",
    ...low > -Infinity && { minimum: low },
    ...high < Infinity && { maximum: high },
  };
  const forms = [
    ...low < Infinity && high > -Infinity ? [number] : [],
    ...names.length > 0 ? [{ type: "string", enum: names }] : [],
  ];
  return forms.length === 1 ? forms[0]! : { anyOf: forms };
}

function itemSchema(type: string, isInput: boolean): JsonObject {
  if (type.startsWith("Float")) return floatSchema(undefined, isInput);
  const isSigned = !type.includes("Uint");
  if (type.startsWith("Big")) {
    return bigintSchema(
      isSigned,
      rangeOf(isSigned ? "i64" : "u64", []),
      isInput,
    );
  }
  const count = 2 ** Number(/\d+/.exec(type));
  return {
    type: "integer",
    minimum: isSigned ? -count / 2 : 0,
    maximum: (isSigned ? count / 2 : count) - 1,
  };
}
