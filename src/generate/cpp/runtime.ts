// The runtime that goes into each generated header, whole.

import { VERSION } from "../../core/version.ts";
import { FILES } from "./runtime_text.ts";

/** Headers of one version share one runtime. Those of two do not compile in one namespace. */
export const RUNTIME_NAMESPACE: string = `variantvector_v${
  VERSION.replace(/\W/g, "_")
}`;

export function guarded(macro: string, code: string): string {
  return `#ifndef ${macro}\n#define ${macro}\n${code}\n#endif  // ${macro}`;
}

/** Each needs those before it. */
const IN_ORDER: (keyof typeof FILES)[] = [
  "public",
  "decoder",
  "encoder",
  "forms",
  "scalars",
  "json",
  "containers",
  "unions",
];

export function runtime(): string {
  const code = IN_ORDER.map((name) => FILES[name]).join("\n")
    .replace(/^#(pragma once|include ".*")\n\n/gm, "")
    .replaceAll("namespace variantvector", `namespace ${RUNTIME_NAMESPACE}`);
  return guarded(`${RUNTIME_NAMESPACE.toUpperCase()}_RUNTIME`, code.trim());
}
