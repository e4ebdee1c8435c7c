// The Go of a union, a tagged or a coded: a struct of pointers, and a switch for each direction.

import { type ChoiceBody, EMPTY_RECORD } from "../model.ts";
import { codeLiteral, literal } from "../text.ts";
import { codecOfCodes } from "./codecs.ts";
import {
  type Field,
  type NamedCodec,
  type Parts,
  structType,
} from "./structs.ts";

/** One direction's code around its switch. Each clause sets `ok`. */
interface Switch {
  /** It declares `ok`, and what the switch is on. */
  opening: string;
  subject: string;
  clauses: [label: string, statements: string][];
  closing: string;
}

export function unionParts(
  type: string,
  fields: Field[],
  body: ChoiceBody,
): Parts {
  const otherwise = fields[body.unknown]?.field;
  const [read, write] = (body.codes ? byCode : byPosition)(fields, body);
  const isSet = fields.map(({ field }) =>
    field ? `v.${field.name} != nil` : "false"
  );
  const printed = fields.flatMap(({ field, name }, i) =>
    field
      ? `\tcase ${isSet[i]}:\n\t\treturn vvShowCase(${
        literal(`${name}`)
      }, v.${field.name})\n`
      : []
  );
  return {
    about: ` Exactly one of its fields is set.${
      otherwise ? ` An unknown case is read as ${otherwise.name}.` : ""
    }`,
    declaration: structType(
      type,
      fields,
      "case",
      otherwise !== undefined && !body.codes,
      body.codes,
    ),
    read: textOf({ ...read, opening: `\tvar outer vvFrame\n${read.opening}` }),
    write: textOf({
      ...write,
      opening:
        `\tvar start, position int\n\touterCase := e.inCase\n\tok := e.choose(&position, ${
          isSet.join(", ")
        }) && ${write.opening}`,
      closing: `\te.inCase = outerCase\n${write.closing}`,
    }),
    methods: {
      String: `// String gives the case that is set, with its value.
func (v ${type}) String() string {\n\tswitch {\n${
        printed.join("")
      }\t}\n\treturn "<unset>"\n}`,
    },
  };
}

function textOf({ opening, subject, clauses, closing }: Switch): string {
  return [
    opening,
    `\tif !ok {\n\t\treturn false\n\t}\n\tswitch ${subject} {`,
    ...clauses.map(([label, statements]) =>
      `\t${label}:\n${statements.replace(/^/gm, "\t\t")}`
    ),
    `\t}\n${closing}`,
  ].join("\n");
}

const readCase = ({ name, stem }: NamedCodec): string =>
  `vvNew(d, &v.${name}) && vvRead${stem}(d, v.${name})`;

const writeCase = ({ name, stem }: NamedCodec): string =>
  `vvWrite${stem}(e, v.${name})`;

/** A clause for each case that is not retired, by its position. */
function eachCase(
  fields: Field[],
  statements: (field: NamedCodec, position: number) => string,
): Switch["clauses"] {
  return fields.flatMap(({ field }, i): Switch["clauses"] =>
    field ? [[`case ${i}`, statements(field, i)]] : []
  );
}

function byPosition(
  fields: Field[],
  { kind, unknown }: ChoiceBody,
): [read: Switch, write: Switch] {
  const otherwise = fields[unknown]?.field;
  const retired = [...fields.keys()].filter((i) => !fields[i]!.field);
  const within = (side: string): string =>
    kind === "union" ? `(ok || ${side}.within("value"))` : "ok";
  const reads = eachCase(fields, (field) => `ok = ${readCase(field)}`);
  if (otherwise) {
    reads.push([
      "default",
      `if ok = d.keepCase(&v.vvKept); ok {
	saved := d.instead(${literal(EMPTY_RECORD)})
	ok = d.resume(&saved, ${readCase(otherwise)})
}`,
    ]);
  }
  const writes = eachCase(
    fields,
    (field) =>
      field !== otherwise
        ? `ok = ${writeCase(field)}`
        : `if extra, kept := e.keptIn(v.vvKept); extra > 0 {
	ok = vvWriteUnknown(e, start, kept, v.${field.name}, vvRead${field.stem}, vvWrite${field.stem})
} else {
	ok = ${writeCase(field)}
}`,
  );
  const settings = [fields.length, otherwise !== undefined, ...retired].join(
    ", ",
  );
  return [{
    opening:
      `\tvar position uint64\n\tok := d.enterCase(&outer, &position, ${settings})`,
    subject: "position",
    clauses: reads,
    closing: `\treturn ${within("d")} && d.leave(outer)`,
  }, {
    opening: "e.enterCase(&start, position)",
    subject: "position",
    clauses: writes,
    closing: `\treturn ${within("e")} && e.leave(start)`,
  }];
}

function byCode(
  fields: Field[],
  body: ChoiceBody,
): [read: Switch, write: Switch] {
  const otherwise = fields[body.unknown]?.field;
  const codes = body.codes!.map(codeLiteral);
  const { type, stem } = codecOfCodes(body);
  const reads = codes.map((code, i): Switch["clauses"][number] => {
    const { field } = fields[i]!;
    return [
      `case ${code}`,
      field
        ? `d.inCase = ${i + 1}\nok = ${readCase(field)}`
        : 'ok = d.refuseCode(d.caseStart, "retired")',
    ];
  });
  reads.push([
    "default",
    otherwise
      ? `ok = vvNew(d, &v.${otherwise.name}) && vvReadUnknownCase(d, v.${otherwise.name}, code)`
      : 'ok = d.refuseCode(d.caseStart, "unknown")',
  ]);
  const writes = eachCase(
    fields,
    (field, i) =>
      field === otherwise
        ? `ok = vvWriteUnknownCase(e, v.${field.name}, vvWrite${field.stem}, ${
          codes.join(", ")
        })`
        : `ok = ${
          type === "string"
            ? `e.text(${codes[i]})`
            : `e.header(vvUint, ${codes[i]})`
        } && ${writeCase(field)}`,
  );
  return [{
    opening:
      `\tvar code ${type}\n\tok := d.enterCoded(&outer) && vvRead${stem}(d, &code)`,
    subject: "code",
    clauses: reads,
    closing: "\treturn ok && d.leaveCoded(outer)",
  }, {
    opening: "e.enterCoded(&start)",
    subject: "position",
    clauses: writes,
    closing: "\treturn ok && e.leaveCoded(start)",
  }];
}
