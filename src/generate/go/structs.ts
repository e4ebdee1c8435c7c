// The Go of a record or a tuple, and what other declarations share with it.

import { absentIndexOf, type Code } from "../../schema/node.ts";
import { aboutMember, comment } from "../comments.ts";
import type { DeclaredMember } from "../model.ts";
import { codeLiteral } from "../text.ts";
import { allOf, type Codec, INDEXES } from "./codecs.ts";
import type { Methods } from "./methods.ts";

/** A type's declaration, the bodies of its functions, and its own methods. */
export interface Parts {
  /** What its comment says besides. */
  about?: string;
  declaration: string;
  read: string;
  write: string;
  methods?: Methods;
  /** A table that those need. */
  table?: string;
}

export type NamedCodec = Codec & { name: string };

/** A retired member has no `field`. */
export type Field = DeclaredMember & { field?: NamedCodec };

export function structParts(type: string, fields: Field[]): Parts {
  const reads = fields.map(({ name, field }) =>
    `(${
      field ? `vvRead${field.stem}(d, &v.${field.name})` : "d.skip()"
    } || d.within(${codeLiteral(name)}))`
  );
  const writes = fields.map(({ name, field, layout }) =>
    field
      ? `(vvWrite${field.stem}(e, &v.${field.name}) || e.within(${
        codeLiteral(name)
      }))`
      : `e.absent(${INDEXES[absentIndexOf(layout)]})`
  );
  const hasSpread = fields.some(({ slot }) => slot?.spread);
  return {
    declaration: structType(type, fields, "field", true),
    read: `\tvar outer vvFrame\n${
      allOf(
        "d.enter(&outer)",
        ...reads,
        "(d.left == 0 || d.keepRest(&v.vvKept))",
        "d.leave(outer)",
      )
    }`,
    write: `\tvar start int\n\textra, kept := e.keptIn(v.vvKept)\n${
      allOf(
        `e.enter(${hasSpread ? 0 : `${fields.length}+extra`}, &start)`,
        ...writes,
        "(extra == 0 || e.writeKept(kept))",
        hasSpread ? "e.leaveCounting(start)" : "e.leave(start)",
      )
    }`,
  };
}

/** A comment before each field keeps gofmt from aligning them. */
export function structType(
  name: string,
  fields: Field[],
  role: "field" | "case",
  keeps: boolean,
  codes?: readonly Code[],
): string {
  const prefix = role === "case" ? "*" : "";
  const lines = fields.flatMap(({ field, ...member }, i) =>
    field
      ? `${
        comment("\t// ", aboutMember(field.name, member, role, codes?.[i]))
      }\n\t${field.name} ${prefix}${field.type}`
      : []
  );
  if (keeps) {
    lines.push(
      "\t// vvKept is what a newer schema has added.\n\tvvKept string",
    );
  }
  return lines.length === 0
    ? `type ${name} struct{}`
    : `type ${name} struct {\n${lines.join("\n")}\n}`;
}
