import type { NameRules } from "../names.ts";
import { capitalized, wordsOf } from "../text.ts";

/** Keywords, and the macros in lower case that common system headers define. */
const RESERVED = new Set(
  `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t
  class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue
  decltype default delete do double dynamic_cast else enum explicit export extern false float for friend
  goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private
  protected public register reinterpret_cast requires return short signed sizeof static static_assert
  static_cast struct switch template this thread_local throw true try typedef typeid typename typeof union
  unsigned using virtual void volatile wchar_t while xor xor_eq
  errno h_addr h_errno i386 linux math_errhandling s6_addr sa_handler sa_sigaction sched_priority
  st_atime st_ctime st_mtime stderr stdin stdout unix`.split(/\s+/),
);

export function isCppNamespace(name: string): boolean {
  return name.split("::").every((part) =>
    /^[A-Za-z]\w*$/.test(part) && !RESERVED.has(part) &&
    !/^(std|vv|codec|variantvector_v\w+)$/.test(part)
  );
}

function typeName(place: string[]): string {
  const name = place.flatMap(wordsOf).map(capitalized).join("").replace(
    /^(?![A-Z])/,
    "X",
  );
  // Such as EOF and NULL, which are macros.
  return /^[A-Z][A-Z\d]+[A-Z]\d*$/.test(name) ? `${name}_` : name;
}

function fieldName(original: string | number): string {
  if (typeof original === "number") return `item${original}`;
  const name = wordsOf(original).join("_").replace(/^(?![a-z])/, "x");
  return RESERVED.has(name) ? `${name}_` : name;
}

function constantName(name: string): string {
  return `k${wordsOf(name).map(capitalized).join("")}`;
}

export const CPP_NAME_RULES: NameRules = {
  reservedTypes: ["Error", "Limits"],
  reservedFields: ["vv_kept"],
  hasGlobalConstants: false,
  type: typeName,
  field: fieldName,
  case: constantName,
  constant: (_, name) => constantName(name),
};
