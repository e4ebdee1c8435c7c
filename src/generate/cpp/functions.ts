// The functions that users call. All but encode and decode are templates, so that a user's own win.

import type { Code } from "../../schema/node.ts";
import type { EnumBody } from "../model.ts";
import { literal } from "../text.ts";
import type { Pair } from "./codecs.ts";

export function entryPoints(
  { type, codec }: Pair,
  message: "vector" | "single",
  hasFallbacks: boolean,
): string {
  const unstarted = hasFallbacks ? "\n  const codec::Unstarted unstarted;" : "";
  const whole = message === "single" ? `codec::Single<${codec}>` : codec;
  return `/// Appends a message to out, which after an error is as it was.
inline std::optional<Error> encode(const ${type}& value, std::vector<std::uint8_t>& out,
                                   const Limits& limits = {}) {
  return vv::encode_message<${whole}>(value, out, limits);
}

/// Decodes a message into out, which after an error is as it was.
inline std::optional<Error> decode(const std::uint8_t* data, std::size_t size, ${type}& out,
                                   const Limits& limits = {}) {${unstarted}
  return vv::decode_message<${whole}>(data, size, out, limits);
}

/// Decodes the first of several messages, and tells how many bytes it used.
template <class = void>
std::optional<Error> decode_prefix(const std::uint8_t* data, std::size_t size, ${type}& out, std::size_t& used,
                                   const Limits& limits = {}) {${unstarted}
  return vv::decode_message<${whole}>(data, size, out, limits, &used);
}`;
}

export function equality(type: string, fields: string[]): string {
  return `template <class vv_later = void>
bool operator==(const ${type}& a, const ${type}& b) {
  return ${
    fields.map((name) => `vv::equal<vv_later>(a.${name}, b.${name})`).join(
      " &&\n         ",
    )
  };
}
template <class vv_later = void>
bool operator!=(const ${type}& a, const ${type}& b) { return !vv::equal<vv_later>(a, b); }`;
}

/** The braces of a std::string_view, which may hold a zero. */
export function viewOf(text: string): string {
  return `{${literal(text)}, ${new TextEncoder().encode(text).length}}`;
}

/** A static array with this name. */
export function codeTable(name: string, codes: readonly Code[]): string {
  const items = codes.map((code) =>
    typeof code === "string" ? viewOf(code) : `${code}u`
  );
  const type = typeof codes[0] === "string" ? "string_view" : "uint64_t";
  return `static constexpr std::${type} ${name}[] = {${items.join(", ")}};`;
}

export function enumPrinter(type: string, { names, codes }: EnumBody): string {
  const position = codes
    ? `${
      codeTable("kCodes", codes)
    }\n  const auto position = codec::position_of(kCodes, static_cast<std::uint64_t>(value));`
    : "const auto position = static_cast<std::size_t>(value);";
  return `/// The name that the schema has for a value, or nothing if it has none.
/// The empty pack lets a template of your own win too.
template <class vv_enum = ${type}, class... vv_none,
          std::enable_if_t<std::is_same_v<vv_enum, ${type}> && sizeof...(vv_none) == 0, ${type}*> = nullptr>
std::string_view to_string(vv_enum value, vv_none...) {
  ${codeTable("kNames", names)}
  ${position}
  return position < ${names.length} ? kNames[position] : std::string_view();
}`;
}
