// The method that starts a Go value at its fallbacks.

import type { Declaration, TypeUse } from "../model.ts";
import type { Names } from "../names.ts";
import { nestingOf } from "../nesting.ts";
import type { Codec, Codecs } from "./codecs.ts";
import type { Methods } from "./methods.ts";

export class FallbackValues {
  readonly #names: Map<Declaration, Names>;
  readonly #codecs: Codecs;
  /** The types that have a fallback in themselves, or in a struct that they hold in place. */
  readonly #holders = new Set<Declaration>();

  constructor(names: Map<Declaration, Names>, codecs: Codecs) {
    this.#names = names;
    this.#codecs = codecs;
    for (const declaration of nestingOf([...names.keys()]).ordered) {
      if (
        this.#fieldsOf(declaration).some(([, slot]) =>
          slot.fallback || this.#heldBy(slot)
        )
      ) {
        this.#holders.add(declaration);
      }
    }
  }

  methodOf(declaration: Declaration): Methods {
    if (!this.#holders.has(declaration)) return {};
    const codec = this.#codecs.ofDeclaration(declaration);
    const { body } = declaration;
    const statements = body.kind === "holder" && body.slot.fallback
      ? reset("*v", "v", codec)
      : this.#resets("v", declaration);
    return {
      SetFallbacks:
        `// SetFallbacks sets all that has a fallback to it, as a fresh value should start.
func (v *${codec.type}) SetFallbacks() {
	${statements.join("\n\t")}
}`,
    };
  }

  #fieldsOf(declaration: Declaration): [name: string, slot: TypeUse][] {
    const { body } = declaration;
    if (body.kind === "holder") return [["Value", body.slot]];
    if (body.kind !== "record" && body.kind !== "tuple") return [];
    const { members } = this.#names.get(declaration)!;
    return body.members.flatMap(({ slot }, i) =>
      slot ? [[members[i]!, slot]] : []
    );
  }

  #heldBy({ type, isOptional, isNullable }: TypeUse): Declaration | undefined {
    return type.kind === "declared" && !isOptional && !isNullable &&
        this.#holders.has(type.declaration)
      ? type.declaration
      : undefined;
  }

  #resets(value: string, declaration: Declaration): string[] {
    return this.#fieldsOf(declaration).flatMap(([name, slot]) => {
      const field = `${value}.${name}`;
      if (slot.fallback) {
        return reset(field, `&${field}`, this.#codecs.ofSlot(slot));
      }
      const held = this.#heldBy(slot);
      if (!held) return [];
      // A field of that name takes the method's place.
      return this.#names.get(held)!.members.includes("SetFallbacks")
        ? this.#resets(field, held)
        : `${field}.SetFallbacks()`;
    });
  }
}

/** A decoder with nothing left reads a field as absent. */
function reset(
  value: string,
  address: string,
  { type, stem }: Codec,
): string[] {
  return [
    `${value} = *new(${type})`,
    `vvRead${stem}(new(vvDecoder), ${address})`,
  ];
}
