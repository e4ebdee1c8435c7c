// Picks the parts of the runtime that some C++ code uses.

import { partsIn } from "../marks.ts";
import { FILES } from "./runtime_text.ts";

/**
 * Headers with the same version share one runtime, and only they can share a namespace. So its
 * core never changes, and a codec whose text changes gets a new name.
 */
export const RUNTIME_NAMESPACE = "variantvector_v2";

const core = (): Map<string, string> =>
  partsIn(FILES.public, FILES.decoder, FILES.encoder);

export function includes(): string {
  return core().get("includes")!;
}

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
    const [name, text] of [...partsIn(FILES.scalars, FILES.containers)]
      .reverse()
  ) {
    if (!used.has(name)) continue;
    for (const word of text.replace(/\/\/.*|".*"/g, "").match(/\w+/g)!) {
      used.add(word);
    }
    codecs.unshift(guarded(`${prefix}_${name.toUpperCase()}`, text));
  }
  const parts = core();
  return [
    `namespace ${RUNTIME_NAMESPACE} {`,
    guarded(
      `${prefix}_RUNTIME`,
      [
        parts.get("public"),
        "// The rest of this namespace is for the generated code.",
        parts.get("decoder"),
        parts.get("encoder"),
      ].join("\n\n"),
    ),
    "namespace codec {",
    ...codecs,
    `}  // namespace codec\n}  // namespace ${RUNTIME_NAMESPACE}`,
  ].join("\n\n");
}
