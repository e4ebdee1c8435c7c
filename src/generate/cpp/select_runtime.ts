// Picks the parts of the runtime that some C++ code uses.

import { VERSION } from "../../core/version.ts";
import { partsIn } from "../marks.ts";
import { FILES } from "./runtime_text.ts";

/** Headers of one version share one runtime. Those of two do not compile in one namespace. */
export const RUNTIME_NAMESPACE: string = `variantvector_v${
  VERSION.replace(/\W/g, "_")
}`;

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
    const [name, text] of [
      ...partsIn(FILES.scalars, FILES.json, FILES.containers),
    ]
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
