// What keeps a header safe beside other headers, in one file and in one program.

import { VERSION } from "../../core/version.ts";

/** FNV-1a. It tells apart what must not be taken for the same. */
export function fingerprint(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const char of text) {
    hash = BigInt.asUintN(
      64,
      (hash ^ BigInt(char.charCodeAt(0))) * 0x100000001b3n,
    );
  }
  return hash.toString(16).toUpperCase();
}

/**
 * Two types of one name would silently share their functions. So each gets a symbol inside
 * an inline function: the linker merges equal definitions, and refuses the symbol of unequal ones.
 */
export function oneDefinitionChecks(
  namespace: string,
  definitions: Map<string, string>,
): string {
  const checks = Array.from(definitions, ([type, code]) => ({
    symbol: `variantvector.differs.between.headers.${
      namespace.replaceAll("::", ".")
    }.${type}`,
    print: fingerprint(
      VERSION + type + code.replace(/\/\/.*/g, "").replace(/\s+/g, " "),
    ),
  }));
  return [
    "// A program does not link if another header has a different type of one of these names.",
    "#if defined(__ELF__) && defined(__GNUC__)",
    ...checks.map(({ symbol, print }) =>
      `[[gnu::used]] inline void vv_${print}() { __asm__(".globl ${symbol}\\n.hidden ${symbol}\\n${symbol}:"); }`
    ),
    "#elif defined(_MSC_VER)",
    ...checks.map(({ symbol, print }) =>
      `#pragma detect_mismatch("${symbol}", "${print}")`
    ),
    "#endif",
  ].join("\n");
}

/** Any name may be a macro of an earlier header, as `interface` is on Windows and `slots` in Qt. */
export function withoutMacros(names: Iterable<string>, code: string): string {
  const all = [...new Set(names)].filter((name) =>
    !/^(defined|final|override|import|module|(un)?likely|deprecated|fallthrough|nodiscard|noreturn|maybe_unused|assume)$/
      .test(name)
  );
  return [
    [
      "// These names may be macros of other headers, which are put back at the end.",
      ...all.map((name) => `#pragma push_macro("${name}")\n#undef ${name}`),
    ].join("\n"),
    code,
    all.map((name) => `#pragma pop_macro("${name}")`).join("\n"),
  ].join("\n\n");
}
