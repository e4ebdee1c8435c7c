// The Go type of each slot, and the pair of functions that read and write it.

import { Scope } from "../../reflect/description/scope.ts";
import {
  absentIndexOf,
  nullIndexOf,
  type PlainKind,
} from "../../schema/node.ts";
import type { Declaration, Slot, Type } from "../model.ts";
import { capitalized, literal } from "../text.ts";
import { RUNTIME_STEMS } from "./runtime.ts";

/** A Go type, whose functions are `read${stem}` and `write${stem}`. */
export interface Codec {
  type: string;
  stem: string;
}

export const INDEXES = ["indexUint", "indexString", "indexBytes"] as const;

const PLAIN: Record<PlainKind, Codec> = {
  uint: { type: "uint64", stem: "Uint" },
  u64: { type: "uint64", stem: "U64" },
  int: { type: "int64", stem: "Int" },
  i64: { type: "int64", stem: "I64" },
  bool: { type: "bool", stem: "Bool" },
  float: { type: "float64", stem: "Float" },
  date: { type: "time.Time", stem: "Date" },
  string: { type: "string", stem: "String" },
  bytes: { type: "[]byte", stem: "Bytes" },
  bits: { type: "[]bool", stem: "Bits" },
  uuid: { type: "UUID", stem: "UUID" },
  json: { type: "json.RawMessage", stem: "JSON" },
};

/** The kinds that a Go map can have as keys. Only an enum is a declared one. */
const MAP_KEYS: Type["kind"][] = [
  "uint",
  "u64",
  "int",
  "i64",
  "bool",
  "string",
  "uuid",
  "declared",
];

export function functions(
  { type, stem }: Codec,
  read: string,
  write: string,
): string {
  return `func read${stem}(d *decoder, v *${type}) *Error {\n${read}\n}

func write${stem}(e *encoder, v *${type}) *Error {\n${write}\n}`;
}

export class Codecs {
  /** The functions for types that have no declaration. */
  readonly helpers: string[] = [];
  readonly #stems = new Scope(RUNTIME_STEMS);
  readonly #declared = new Map<Declaration, Codec>();
  readonly #byCode = new Map<string, Codec>();

  declare(declaration: Declaration, type: string): void {
    this.#declared.set(declaration, { type, stem: this.#stems.claim(type) });
  }

  ofDeclaration(declaration: Declaration): Codec {
    return this.#declared.get(declaration)!;
  }

  ofSlot({ type, layout, isOptional, isNullable, fallback }: Slot): Codec {
    const absent = INDEXES[absentIndexOf(layout)]!;
    const nil = INDEXES[nullIndexOf(layout)]!;
    let codec = this.#ofType(type);
    if (isNullable && isOptional) {
      codec = this.#helper(
        { type: `Nullable[${codec.type}]`, stem: `${codec.stem}OrNull` },
        `\treturn readNullable(d, v, read${codec.stem}, ${nil})`,
        `\tif !v.Valid {\n\t\treturn e.header(${nil}, 0)\n\t}\n\treturn write${codec.stem}(e, &v.Value)`,
      );
    }
    if (isOptional) codec = this.#pointer("Optional", codec, [absent]);
    else if (isNullable) {
      codec = this.#pointer("Nullable", codec, [nil, absent]);
    }
    return !fallback ? codec : this.#helper(
      { type: codec.type, stem: `${codec.stem}OrFallback` },
      `\treturn readFallback(d, v, read${codec.stem}, ${absent}, ${
        literal(fallback.element)
      })`,
      `\treturn write${codec.stem}(e, v)`,
    );
  }

  #pointer(prefix: string, { type, stem }: Codec, markers: string[]): Codec {
    return this.#helper(
      { type: `*${type}`, stem: prefix + stem },
      `\treturn readPointer(d, v, read${stem}, ${markers.join(", ")})`,
      `\tif *v == nil {\n\t\treturn e.header(${
        markers[0]
      }, 0)\n\t}\n\treturn write${stem}(e, *v)`,
    );
  }

  #ofType(type: Type): Codec {
    switch (type.kind) {
      case "declared":
        return this.ofDeclaration(type.declaration);
      case "typedArray": {
        const { item } = type;
        return this.#helper(
          { type: `[]${item}`, stem: `${capitalized(item)}Array` },
          "\treturn readNumbers(d, v)",
          "\treturn writeNumbers(e, v)",
        );
      }
      case "array":
        return this.#slice(this.ofSlot(type.item));
      case "set": {
        const { type: item, stem } = this.ofSlot(type.item);
        return this.#helper(
          { type: `[]${item}`, stem: `${stem}Set` },
          `\treturn readSet(d, v, read${stem}, write${stem})`,
          `\treturn writeSet(e, v, write${stem})`,
        );
      }
      case "map":
      case "dict":
        return this.#map(type);
      default:
        return PLAIN[type.kind];
    }
  }

  /** Writing is spelled out, since a call through a variable would move the encoder to the heap. */
  #slice({ type, stem }: Codec): Codec {
    return this.#helper(
      { type: `[]${type}`, stem: `${stem}Slice` },
      `\treturn readSlice(d, v, read${stem})`,
      `\tstart, err := e.enter(len(*v))
	if err != nil {
		return err
	}
	for i := range *v {
		if err := write${stem}(e, &(*v)[i]); err != nil {
			return err.within(i)
		}
	}
	return e.leave(start)`,
    );
  }

  #map(map: Type & { kind: "map" | "dict" }): Codec {
    const [key, value] = [this.#ofType(map.key), this.ofSlot(map.value)];
    const stem = map.kind === "dict"
      ? `${value.stem}Dict`
      : `${value.stem}By${key.stem}`;
    if (!MAP_KEYS.includes(map.key.kind)) {
      const keys = `newKeySet(write${key.stem})`;
      return this.#helper(
        { type: `[]Entry[${key.type}, ${value.type}]`, stem },
        `\treturn readEntries(d, v, ${keys}.reading(read${key.stem}), read${value.stem})`,
        `\treturn writeEntries(e, v, ${keys}.writing, write${value.stem}, byPosition)`,
      );
    }
    const path = map.kind === "dict" ? "byKey" : "byPosition";
    const order = map.key.kind === "bool" || map.key.kind === "uuid"
      ? `ascending${key.stem}`
      : `ascending[${key.type}]`;
    return this.#helper(
      { type: `map[${key.type}]${value.type}`, stem },
      `\treturn readMap(d, v, read${key.stem}, read${value.stem}, ${path})`,
      `\treturn writeMap(e, v, write${key.stem}, write${value.stem}, ${path}, ${order})`,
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
