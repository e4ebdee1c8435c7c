import type { NameRules } from "../names.ts";
import { capitalized, wordsOf } from "../text.ts";

const KEYWORDS =
  ("break case chan const continue default defer else fallthrough for func go goto if " +
    "import interface map package range return select struct switch type var")
    .split(" ");

/** Go writes these words in capitals. */
const INITIALISMS =
  "api cpu css dns html http https id ip json sql tcp tls ttl udp ui uid uri url utf8 uuid xml"
    .split(" ");

export function isGoPackage(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name) && !KEYWORDS.includes(name);
}

function camelCase(...names: string[]): string {
  return names.flatMap(wordsOf).map((word) =>
    INITIALISMS.includes(word) ? word.toUpperCase() : capitalized(word)
  ).join("");
}

function exportedName(...names: string[]): string {
  return camelCase(...names).replace(/^(?![A-Z])/, "X");
}

export const GO_NAME_RULES: NameRules = {
  reservedTypes: [
    "DefaultLimits",
    "Entry",
    "Error",
    "Limits",
    "MediaType",
    "Nullable",
    "UUID",
  ],
  // Any later method gives way to a field of its name instead.
  reservedFields: [
    "MarshalBinary",
    "AppendBinary",
    "UnmarshalBinary",
    "UnmarshalLimited",
  ],
  hasGlobalConstants: true,
  type: (place) => exportedName(...place),
  field: (name) =>
    typeof name === "number" ? `Item${name}` : exportedName(name),
  case: exportedName,
  constant: (type, name) => type + camelCase(name),
};
