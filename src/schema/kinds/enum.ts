import { describe, mustBe } from "../../core/errors.ts";
import { checkFlag } from "../../core/options.ts";
import { STRING, UINT } from "../../core/variant.ts";
import {
  afterIndex,
  ONE_OF_THE_CHOICES,
  positionsOf,
  positionsOfCodes,
  readCode,
  showCode,
  unknownPosition,
  writeCode,
} from "../codes.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { scalar } from "../define.ts";
import type { Encoding } from "../encoding.ts";
import type { Code, Shape } from "../node.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";

/**
 * One of the names, as its code. Codes are distinct strings. If it is `open`, any
 * other code reads as `{ code }`, and is written back so.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Method = s.enumOf({ get: "GET" }, { open: true });
 * assertEquals(s.fromVector(Method, ["PUT"]), { ok: true, value: { code: "PUT" } });
 * ```
 */
export function enumOf<
  const Name extends string,
  const Open extends boolean = false,
>(
  codes: { readonly [Key in Name]: string },
  options?: { open?: Open | undefined; unknown?: never },
): Schema<
  Name | (true extends NoInfer<Open> ? { code: string } : never),
  Name | (true extends NoInfer<Open> ? { readonly code: string } : never)
>;
/**
 * One of the names, as its position in the list or as its integer code. Add new names to a list at
 * its end only. If it is `open`, any other integer reads as that number, or as a bigint
 * above 2^53-1, and is written back so.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.toVector(s.enumOf(["guest", "admin"]), "admin"), { ok: true, value: [1n] });
 * assertEquals(s.fromVector(s.enumOf({ debug: 10 }, { open: true }), [20]), { ok: true, value: 20 });
 * ```
 */
export function enumOf<
  const Name extends string,
  const Open extends boolean = false,
>(
  names: readonly Name[] | { readonly [Key in Name]: number },
  options?: { open?: Open | undefined; unknown?: never },
): Schema<
  Name | (true extends NoInfer<Open> ? number | bigint : never),
  Name | (true extends NoInfer<Open> ? number | bigint : never)
>;
export function enumOf(
  choices: object,
  options?: { open?: boolean | undefined; unknown?: never },
): Schema<unknown, never> {
  const isList = Array.isArray(choices);
  if (!isList && !isObject(choices)) {
    throw new TypeError(
      mustBe("names", "an array of strings, or an object of codes", choices),
    );
  }
  const names: string[] = isList ? [...choices] : Object.keys(choices);
  const codes: Code[] = isList ? [...names.keys()] : Object.values(choices);
  const byName = positionsOf(names, "enumOf");
  const byCode = positionsOfCodes(names, codes);
  const shape: EnumShape = {
    kind: "enum",
    names: Object.freeze([...names]),
    codes: Object.freeze([...codes]),
    isList,
    isOpen: isOpenBy(options),
    positionOf: (name) => byName.get(name),
    positionOfCode: (code) => byCode.get(code),
  };
  return scalar(
    shape,
    typeof codes[0] === "string" ? STRING : UINT,
    (encoding, value) => {
      const position = byName.get(value);
      return position === undefined
        ? writeOther(encoding, shape, value)
        : writeCode(encoding.writer, codes[position]!);
    },
    (decoding) => {
      const start = decoding.reader.position;
      const code = readCode(decoding, codes[0]!);
      if (code === FAILED) return FAILED;
      const position = isList && typeof code === "number"
        ? code
        : byCode.get(code) ?? names.length;
      return position < names.length
        ? names[position]
        : readOther(decoding, shape, start, code);
    },
  );
}

type EnumShape = Shape & { kind: "enum" };

function isOpenBy(options?: { open?: unknown; unknown?: unknown }): boolean {
  const { open = false, unknown } = options ?? {};
  const problem = unknown === undefined
    ? checkFlag("open", open)
    : `enumOf takes { open: true } in place of unknown. Leave the name ${
      describe(unknown)
    } in its place, or later names would move`;
  if (problem) throw new TypeError(problem);
  return open as boolean;
}

/** For a code that has no name, in the element at `start`. */
function readOther(
  decoding: Decoding,
  { names, isList, isOpen }: EnumShape,
  start: number,
  code: Code | bigint,
): unknown {
  if (isOpen) {
    if (typeof code !== "string") return code;
    return decoding.weigh(1) ? { code } : FAILED;
  }
  const at = afterIndex(decoding, start);
  return isList
    ? unknownPosition(decoding, at, `enum position ${code}`, names.length)
    : decoding.invalid(at, `enum ${showCode(code)}`, "is unknown");
}

/** For a value that is no name. */
function writeOther(
  encoding: Encoding,
  { names, codes, isOpen, positionOfCode }: EnumShape,
  value: unknown,
): boolean {
  if (typeof value === "string") {
    const problem = `${describe(value)} is not a name of the enum`;
    return encoding.invalid(problem, ONE_OF_THE_CHOICES);
  }
  if (!isOpen) return encoding.mismatch("a string", value);
  const isText = typeof codes[0] === "string";
  const code = isText ? (value as { code?: unknown } | null)?.code : value;
  const isSound = isText
    ? typeof code === "string"
    : typeof code === "number" || typeof code === "bigint";
  if (!isSound) {
    const expected = `a name or ${isText ? "{ code }" : "an integer"}`;
    return encoding.mismatch(expected, value);
  }
  const position = positionOfCode(isText ? code : Number(code));
  if (position !== undefined) {
    return encoding.invalid(
      `${showCode(code as Code)} has the name ${
        describe(names[position])
      }, so write that`,
      ONE_OF_THE_CHOICES,
    );
  }
  return isText
    ? encoding.writer.string(code as string)
    : encoding.writer.integer(code as number) ||
      encoding.outOfRange(code, "0 to 2^53-1, or to 2^64-1 as a bigint");
}
