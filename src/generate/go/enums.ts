// The Go of an enum: a type with a constant for each name.

import type { EnumBody } from "../model.ts";
import type { Names } from "../names.ts";
import { codeLiteral, literal, quoted } from "../text.ts";
import { type Codec, codecOfCodes } from "./codecs.ts";
import type { Parts } from "./structs.ts";

/** How an enum is held, read and written, and how a name is found in its table. */
interface Form extends Pick<Parts, "read" | "write"> {
  base: string;
  table: string;
  name: string;
}

export function enumParts(
  { type, stem }: Codec,
  { members }: Names,
  body: EnumBody,
): Parts {
  const { names, codes } = body;
  const tableName = `vvNamesOf${stem}`;
  const { base, read, write, table, name } = (codes ? byCode : byPosition)(
    body,
    tableName,
  );
  const constants = names.map((name, i) => {
    const value = codes ? codeLiteral(codes[i]!) : i === 0 && "iota";
    return `\t// ${members[i]} is ${quoted(name)}.\n\t${members[i]}${
      value ? ` ${type} = ${value}` : ""
    }`;
  });
  return {
    declaration: `type ${type} ${base}\n\nconst (\n${constants.join("\n")}\n)`,
    read,
    write,
    methods: {
      String:
        `// String gives the name that the schema has for v, or else its ${
          codes ? "code" : "number"
        }.
func (v ${type}) String() string {
	return ${name}
}`,
    },
    table: `var ${tableName} = ${table}`,
  };
}

function byPosition({ names, isOpen }: EnumBody, table: string): Form {
  return {
    base: isOpen ? "uint64" : "uint32",
    read: isOpen
      ? "\treturn vvReadU64(d, (*uint64)(v))"
      : `\treturn vvReadEnum(d, (*uint32)(v), ${names.length})`,
    write: isOpen
      ? "\treturn vvWriteU64(e, (*uint64)(v))"
      : `\treturn vvWriteEnum(e, uint32(*v), ${names.length})`,
    table: `[]string{${names.map((name) => literal(name)).join(", ")}}`,
    name: `vvEnumName(uint64(v), ${table})`,
  };
}

function byCode(body: EnumBody, table: string): Form {
  const { type: base, stem } = codecOfCodes(body);
  const read = `vvRead${stem}(d, (*${base})(v))`;
  const write = `vvWrite${stem}(e, (*${base})(v))`;
  const isKnown = `vvHasName(${base}(*v), ${table})`;
  const entries = body.codes!.map((code, i) =>
    `${codeLiteral(code)}: ${literal(body.names[i]!)}`
  );
  return {
    base,
    read: body.isOpen
      ? `\treturn ${read}`
      : `\tstart := d.at\n\treturn ${read} && (${isKnown} || d.refuseCode(start, "unknown"))`,
    write: body.isOpen
      ? `\treturn ${write}`
      : `\treturn (${isKnown} || e.fail("invalid-value", 0, vvNoConstant)) && ${write}`,
    table: `map[${base}]string{${entries.join(", ")}}`,
    name: `vvCodeName(${base}(v), ${table})`,
  };
}
