// Fallbacks as constants, which a reader of the header can see.

import { join } from "../../core/bytes.ts";
import { unwrap } from "../../core/result.ts";
import { bigintFromZigzag } from "../../schema/word.ts";
import { unpack } from "../../vector/unpack.ts";
import { word } from "../../wire/uint64.ts";
import type { TypeUse } from "../model.ts";
import { type Codecs, floatLiteral, signedLiteral } from "./codecs.ts";

/** Undefined unless the slot's fallback is an integer on the wire. */
export function constantOf(
  { type, fallback }: TypeUse,
  codecs: Codecs,
): string | undefined {
  const [element] = unwrap(unpack(join([Uint8Array.of(1), fallback!.element])));
  if (typeof element !== "bigint") return;
  word.setBigUint64(0, element);
  const float = word.getFloat64(0, true);
  const signed = bigintFromZigzag(word.getInt32(0), word.getInt32(4));
  switch (type.kind) {
    case "bool":
      return `${element === 1n}`;
    case "uint":
    case "u64":
      return `${element}u`;
    case "int":
    case "i64":
      return signedLiteral(signed);
    case "date":
      return `vv::Time(std::chrono::milliseconds(${signed}))`;
    case "float":
      return floatLiteral(float);
    case "declared":
      return type.declaration.body.kind === "enum"
        ? `static_cast<${codecs.ofType(type).type}>(${element}u)`
        : undefined;
  }
}
