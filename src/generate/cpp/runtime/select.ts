// Picks the parts of the runtime that some C++ code uses.

import { CONTAINERS } from "./containers.ts";
import { DECODER } from "./decoder.ts";
import { ENCODER } from "./encoder.ts";
import { PUBLIC } from "./public.ts";
import { SCALARS } from "./scalars.ts";

/**
 * Headers with the same version share one runtime, and only they can share a namespace. So its
 * core never changes, and a codec whose text changes gets a new name.
 */
export const RUNTIME_NAMESPACE = "variantvector_v2";

export const INCLUDES: string =
  "algorithm array chrono cmath cstddef cstdint cstring iosfwd memory optional set string string_view type_traits utility variant vector"
    .split(" ").map((name) => `#include <${name}>`).join("\n");

export function guarded(macro: string, code: string): string {
  return `#ifndef ${macro}\n#define ${macro}\n${code}\n#endif  // ${macro}`;
}

/** Each codec has a guard of its own, since another header may bring only some. */
export function runtimeFor(code: string): string {
  const prefix = RUNTIME_NAMESPACE.toUpperCase();
  const used = new Set(code.match(/(?<=codec::)\w+/g));
  const codecs: string[] = [];
  // A codec uses only those before it.
  for (
    const text of `${SCALARS}\n\n${CONTAINERS}`.split(/\n\n(?=\S)/).reverse()
  ) {
    const name = /^(?:struct|class|using) (\w+)/m.exec(text)![1]!;
    if (!used.has(name)) continue;
    for (const word of text.replace(/\/\/.*|".*"/g, "").match(/\w+/g)!) {
      used.add(word);
    }
    codecs.unshift(guarded(`${prefix}_${name.toUpperCase()}`, text));
  }
  return [
    `namespace ${RUNTIME_NAMESPACE} {`,
    guarded(
      `${prefix}_RUNTIME`,
      [
        PUBLIC,
        "// The rest of this namespace is for the generated code.",
        DECODER,
        ENCODER,
      ].join("\n\n"),
    ),
    "namespace codec {",
    ...codecs,
    `}  // namespace codec\n}  // namespace ${RUNTIME_NAMESPACE}`,
  ].join("\n\n");
}
