// The Go type of each slot, and the pair of functions that read and write it.

import { Scope } from "../../reflect/description/scope.ts";
import { isNarrowCast } from "../../schema/bounds.ts";
import {
  absentIndexOf,
  nullIndexOf,
  type StoredForm,
  type StoredScalar,
} from "../../schema/node.ts";
import type { BoundsCheck } from "../bounds.ts";
import {
  type ChoiceBody,
  type Declaration,
  type EnumBody,
  hasTextCodes,
  type ScalarKind,
  type SpreadUse,
  type Type,
  type TypeUse,
  widthOf,
} from "../model.ts";
import { capitalized, literal } from "../text.ts";
import { runtimeStems } from "./runtime.ts";

/** A Go type, whose functions are `vvRead${stem}` and `vvWrite${stem}`. */
export interface Codec {
  type: string;
  stem: string;
}

export const INDEXES = ["vvUint", "vvString", "vvBytes"] as const;

const ONE_FORM: Record<Exclude<ScalarKind, StoredScalar>, Codec> = {
  uint: { type: "uint64", stem: "Uint" },
  u64: { type: "uint64", stem: "U64" },
  bool: { type: "bool", stem: "Bool" },
  string: { type: "string", stem: "String" },
  byteString: { type: "string", stem: "ByteString" },
  bytes: { type: "[]byte", stem: "Bytes" },
  bits: { type: "[]bool", stem: "Bits" },
  uuid: { type: "UUID", stem: "UUID" },
  json: { type: "json.RawMessage", stem: "JSON" },
  variant: { type: "any", stem: "Variant" },
};

/** The type of each kind that has forms, and the runtime's method for it. */
const WITH_FORMS: Record<StoredScalar, { type: string; method: string }> = {
  int: { type: "int64", method: "safeInt" },
  i64: { type: "int64", method: "signed" },
  float: { type: "float64", method: "float" },
  date: { type: "time.Time", method: "time" },
};

export function codecOfCodes(body: ChoiceBody | EnumBody): Codec {
  return hasTextCodes(body) ? ONE_FORM.string : ONE_FORM.u64;
}

/** Such as time.Second. */
export function unitOf(form: StoredForm = "milliseconds"): string {
  return `time.${capitalized(form.slice(0, -1))}`;
}

/** The runtime's vvSpread. */
export function spreadLiteral({ kind, width, isFlat }: SpreadUse): string {
  return `vvSpread{kind: vv${capitalized(kind)}${
    kind === "inline" ? "" : `, width: ${width}`
  }${isFlat ? ", isFlat: true" : ""}}`;
}

const REF: Codec = { type: "uint64", stem: "Ref" };

/** The kinds that a Go map can have as keys. Only an enum is a declared one. */
const MAP_KEYS: Type["kind"][] = [
  "uint",
  "u64",
  "int",
  "i64",
  "bool",
  "string",
  "byteString",
  "uuid",
  "declared",
];

export function functions(
  { type, stem }: Codec,
  read: string,
  write: string,
): string {
  return `func vvRead${stem}(d *vvDecoder, v *${type}) bool {\n${read}\n}

func vvWrite${stem}(e *vvEncoder, v *${type}) bool {\n${write}\n}`;
}

/** A statement that returns whether all the conditions hold. */
export function allOf(...conditions: string[]): string {
  return `\treturn ${conditions.join(" &&\n\t\t")}`;
}

/** The functions are written out for each type, since a call through a variable would move the decoder to the heap. */
export class Codecs {
  /** The functions for types that have no declaration. */
  readonly helpers: string[] = [];
  readonly #stems = new Scope(
    runtimeStems(),
  );
  readonly #declared = new Map<Declaration, Codec>();
  readonly #byCode = new Map<string, Codec>();
  readonly #unknownCaseType: string;

  constructor(unknownCaseType: string) {
    this.#unknownCaseType = unknownCaseType;
  }

  declare(declaration: Declaration, type: string): void {
    this.#declared.set(declaration, { type, stem: this.#stems.claim(type) });
  }

  ofDeclaration(declaration: Declaration): Codec {
    return this.#declared.get(declaration)!;
  }

  /** The functions for a message that is a vector of one element. */
  single({ type, stem }: Codec): Codec {
    return this.#helper(
      { type, stem: `${stem}Message` },
      `\tvar outer vvFrame\n\treturn d.enter(&outer) && (d.left == 0 || d.hasCount(1, 0)) && vvRead${stem}(d, v) && d.leave(outer)`,
      `\tvar start int\n\treturn e.enter(1, &start) && vvWrite${stem}(e, v) && e.leave(start)`,
    );
  }

  /** A field can be left unset, and must then be written as absent. So one with a fallback is a pointer. */
  ofField(slot: TypeUse): Codec {
    return this.ofSlot(slot.fallback ? { ...slot, isOptional: true } : slot);
  }

  ofSlot(
    {
      type,
      layout,
      isOptional,
      isNullable,
      fallback,
      bounds,
      graphPart,
      spread,
    }: TypeUse,
  ): Codec {
    const absent = INDEXES[absentIndexOf(layout)]!;
    const nil = INDEXES[nullIndexOf(layout)]!;
    let codec = graphPart === "graphRef" ? REF : this.#ofType(type);
    if (graphPart === "graph") codec = this.#graph(codec);
    if (bounds) codec = this.#bounded(codec, bounds);
    if (spread) codec = this.#spread(codec, spread);
    if (isNullable && isOptional) {
      codec = this.#helper(
        { type: `Nullable[${codec.type}]`, stem: `${codec.stem}OrNull` },
        `\tif v.Valid = !d.marker(${nil}); !v.Valid {\n\t\treturn d.err == nil\n\t}\n\treturn vvRead${codec.stem}(d, &v.Value)`,
        `\treturn !v.Valid && e.header(${nil}, 0) || vvWrite${codec.stem}(e, &v.Value)`,
      );
    }
    if (isOptional) codec = this.#pointer("Optional", codec, [absent]);
    else if (isNullable) {
      codec = this.#pointer("Nullable", codec, [nil, absent]);
    }
    return !fallback ? codec : this.#helper(
      { type: codec.type, stem: `${codec.stem}OrFallback` },
      `\tif !d.marker(${absent}) {\n\t\treturn vvRead${codec.stem}(d, v)\n\t} else if d.err != nil {\n\t\treturn false\n\t}
	saved := d.instead(${literal(fallback.element)})
	return d.resume(&saved, vvRead${codec.stem}(d, v))`,
      `\treturn vvWrite${codec.stem}(e, v)`,
    );
  }

  #spread({ type, stem }: Codec, spread: SpreadUse): Codec {
    const next = `next = ${spreadLiteral(spread)}`;
    return this.#helper(
      { type, stem: capitalized(spread.kind) + stem },
      `\td.${next}\n\treturn vvRead${stem}(d, v)`,
      `\te.${next}\n\treturn vvWrite${stem}(e, v)`,
    );
  }

  #inForm(kind: StoredScalar, form: StoredForm | undefined): Codec {
    const width = widthOf(form);
    if (form === "bits32") return { type: "float32", stem: "Float32" };
    if (isNarrowCast(form)) {
      return this.#helper(
        { type: `int${width}`, stem: `Int${width}` },
        "\treturn vvReadNarrow(d, v)",
        `\treturn e.signed(int64(*v), ${width})`,
      );
    }
    const { type, method } = WITH_FORMS[kind];
    const settings = [
      width || "vvCompact",
      ...kind === "date" ? [unitOf(form)] : [],
    ].join(", ");
    return this.#helper(
      { type, stem: capitalized(kind) + capitalized(form ?? "") },
      `\treturn d.${method}(v, ${settings})`,
      `\treturn e.${method}(*v, ${settings})`,
    );
  }

  #graph({ type, stem }: Codec): Codec {
    const inTable = (side: string, enter: string, run: string) =>
      `\touter := ${side}.nodes\n\tok := ${side}.enterGraph(${enter}) && ${run}${stem}(${side}, v)\n\t${side}.nodes = outer\n\treturn ok`;
    return this.#helper(
      { type, stem: `${stem}Graph` },
      inTable("d", "", "vvRead"),
      inTable("e", "len(*v)", "vvWrite"),
    );
  }

  #bounded(
    { type, stem }: Codec,
    { measure, low, high, rule }: BoundsCheck,
  ): Codec {
    const literalOf = (limit: number | bigint) =>
      Math.abs(Number(limit)) === Infinity
        ? `math.Inf(${Math.sign(Number(limit))})`
        : `${limit}`;
    const measured = type === "float32"
      ? "float64(*v)"
      : measure === "integer" || measure === "float"
      ? "*v"
      : `int64(${measure === "text" ? "utf8.RuneCountInString" : "len"}(*v))`;
    const holds = [
      low !== undefined && `n >= ${literalOf(low)}`,
      high !== undefined && `n <= ${literalOf(high)}`,
    ].filter(Boolean).join(" && ") || "!math.IsNaN(n)";
    const check = (side: string, offset: string) =>
      `\tn := ${measured}\n\treturn ok && (${holds} || ${side}.fail("invalid-value", ${offset}, ${
        literal(rule)
      }))`;
    return this.#helper(
      { type, stem: `${stem}Bounded` },
      measure === "items" || measure === "pairs"
        ? `\treturn d.hasSize(${measure === "items" ? 1 : 2}, ${low ?? 0}, ${
          high ?? "vvMaxSafe"
        }, ${literal(rule)}) && vvRead${stem}(d, v)`
        : `\tstart := d.at\n\tok := vvRead${stem}(d, v)\n${
          check("d", "start")
        }`,
      `\tok := vvWrite${stem}(e, v)\n${check("e", "0")}`,
    );
  }

  #pointer(prefix: string, { type, stem }: Codec, markers: string[]): Codec {
    return this.#helper(
      { type: `*${type}`, stem: prefix + stem },
      `\tif ${
        markers.map((index) => `d.marker(${index})`).join(" || ")
      } {\n\t\treturn d.err == nil\n\t}\n\treturn vvNew(d, v) && vvRead${stem}(d, *v)`,
      `\treturn *v == nil && ${
        prefix === "Optional"
          ? `e.absent(${markers[0]})`
          : `e.header(${markers[0]}, 0)`
      } || vvWrite${stem}(e, *v)`,
    );
  }

  #ofType(type: Type): Codec {
    switch (type.kind) {
      case "declared":
        return this.ofDeclaration(type.declaration);
      case "typedArray":
        return this.#helper(
          { type: `[]${type.item}`, stem: `${capitalized(type.item)}Array` },
          "\treturn vvReadNumbers(d, v)",
          "\treturn vvWriteNumbers(e, v)",
        );
      case "array":
        return this.#slice(this.ofSlot(type.item));
      case "set": {
        const { type: item, stem } = this.ofSlot(type.item);
        const keys = `vvNewKeys(vvWrite${stem})`;
        return this.#helper(
          { type: `[]${item}`, stem: `${stem}Set` },
          `\treturn vvReadItems(d, v, ${keys}.reading(vvRead${stem}))`,
          `\treturn vvWriteItems(e, v, ${keys}.writing)`,
        );
      }
      case "map":
      case "dict":
        return this.#map(type);
      case "unknownCase":
        // Only the coded's own functions know the code, so this stem is that of the code.
        return type.hasTextCode
          ? { type: `${this.#unknownCaseType}[string]`, stem: "String" }
          : { type: `${this.#unknownCaseType}[uint64]`, stem: "Uint" };
      case "int":
      case "i64":
      case "float":
      case "date":
        return this.#inForm(type.kind, type.form);
      default:
        return ONE_FORM[type.kind];
    }
  }

  #slice({ type, stem }: Codec): Codec {
    return this.#helper(
      { type: `[]${type}`, stem: `${stem}Slice` },
      `\tvar outer vvFrame
	ok := vvEnterSlice(d, &outer, v)
	for i := 0; ok && d.left > 0; i++ {
		ok = vvRead${stem}(d, &(*v)[i]) || d.within(i)
	}
	return ok && d.leave(outer)`,
      `\tvar start int
	ok := e.enter(len(*v), &start)
	for i := 0; ok && i < len(*v); i++ {
		ok = vvWrite${stem}(e, &(*v)[i]) || e.within(i)
	}
	return ok && e.leave(start)`,
    );
  }

  #map(map: Type & { kind: "map" | "dict" }): Codec {
    const [key, value] = [this.ofSlot(map.key), this.ofSlot(map.value)];
    const isDict = map.kind === "dict";
    const stem = isDict ? `${value.stem}Dict` : `${value.stem}By${key.stem}`;
    const { kind } = map.key.type;
    if (!MAP_KEYS.includes(kind)) {
      const keys = `vvNewKeys(vvWrite${key.stem})`;
      return this.#helper(
        { type: `[]Entry[${key.type}, ${value.type}]`, stem },
        `\treturn vvReadEntries(d, v, ${keys}.reading(vvRead${key.stem}), vvRead${value.stem})`,
        `\treturn vvWriteEntries(e, v, ${keys}.writing, vvWrite${value.stem}, false)`,
      );
    }
    const order = kind === "bool" || kind === "uuid"
      ? `vvAscending${key.stem}`
      : `vvAscending[${key.type}]`;
    return this.#helper(
      { type: `map[${key.type}]${value.type}`, stem },
      `\treturn vvReadMap(d, v, vvRead${key.stem}, vvRead${value.stem}, ${isDict})`,
      `\treturn vvWriteMap(e, v, vvWrite${key.stem}, vvWrite${value.stem}, ${isDict}, ${order})`,
    );
  }

  /** Slots that would get the same functions share them. */
  #helper({ type, stem }: Codec, read: string, write: string): Codec {
    const code = [type, read, write].join("\n");
    let codec = this.#byCode.get(code);
    if (!codec) {
      this.#byCode.set(code, codec = { type, stem: this.#stems.claim(stem) });
      this.helpers.push(functions(codec, read, write));
    }
    return codec;
  }
}
