// Fallbacks as constants, which a reader of the header can see.

import { join } from "../../core/bytes.ts";
import { unwrap } from "../../core/result.ts";
import { bigintFromZigzag } from "../../schema/word.ts";
import { unpack } from "../../vector/unpack.ts";
import { word } from "../../wire/uint64.ts";
import { type TypeUse, widthOf } from "../model.ts";
import { type Codecs, floatLiteral, signedLiteral } from "./codecs.ts";

/** Undefined unless the slot's fallback is an integer on the wire. */
export function constantOf(
  { type, fallback }: TypeUse,
  codecs: Codecs,
): string | undefined {
  const message = join([Uint8Array.of(1), fallback!.element]);
  const [element] = unwrap(unpack(message, { invalidUtf8: "bytes" }));
  if (typeof element !== "bigint") return;
  const form = "form" in type ? type.form : undefined;
  word.setBigUint64(0, element);
  const float = form === "bits32"
    ? word.getFloat32(4)
    : word.getFloat64(0, !form);
  const signed = form
    ? BigInt.asIntN(widthOf(form), element)
    : bigintFromZigzag(word.getInt32(0), word.getInt32(4));
  const name = codecs.ofType(type).type;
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
      return `${name}(std::chrono::${form ?? "milliseconds"}(${
        signedLiteral(signed)
      }))`;
    case "float":
      return form === "bits32"
        ? `static_cast<float>(${floatLiteral(float)})`
        : floatLiteral(float);
    case "declared":
      return type.declaration.body.kind === "enum"
        ? `static_cast<${name}>(${element}u)`
        : undefined;
  }
}
