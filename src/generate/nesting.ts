// Which declarations hold one another in place, and so need an order, or a
// pointer where they lead back to themselves.

import { type Declaration, slotsOf, type Type, type TypeUse } from "./model.ts";
import { quoted } from "./text.ts";

interface Holding {
  slot: TypeUse;
  held: Declaration;
  /** True if a value can do without it. */
  canEnd: boolean;
}

export interface Nesting {
  /** Each declaration comes after those that it holds in place. */
  ordered: Declaration[];
  /** The slots that close a circle. */
  recursive: Set<TypeUse>;
}

/** Throws for a type that could have no finite value. */
export function nestingOf(declarations: Declaration[]): Nesting {
  const recursive = new Set<TypeUse>();
  for (const circle of circlesOf(declarations, holdingsOf)) {
    for (const { slot, held, canEnd } of [...circle].flatMap(holdingsOf)) {
      if (canEnd && circle.has(held)) recursive.add(slot);
    }
  }
  const inPlace = (declaration: Declaration) =>
    holdingsOf(declaration).filter(({ slot }) => !recursive.has(slot));
  const parts = declarations.filter(({ message }) => !message).reverse();
  const ordered = circlesOf([...parts, ...declarations], inPlace).map(
    (circle) => {
      const [declaration] = circle;
      if (inPlace(declaration!).some(({ held }) => circle.has(held))) {
        throw new TypeError(
          `${
            quoted(declaration!.place.join("."))
          } must always contain itself; make a field on the way optional`,
        );
      }
      return declaration!;
    },
  );
  return { ordered, recursive };
}

/** Whether a map's key or value leads back to that map, through structs and maps alone. */
export function holdsItself(map: Type & { kind: "map" | "dict" }): boolean {
  const slots = new Set([map.key, map.value]);
  for (const { type } of slots) {
    if (type === map) return true;
    const inner = type.kind === "declared"
      ? slotsOf(type.declaration.body)
      : "key" in type
      ? [type.key, type.value]
      : [];
    for (const slot of inner) if (slot) slots.add(slot);
  }
  return false;
}

function holdingsOf({ body }: Declaration): Holding[] {
  const isChoice = "tag" in body;
  return slotsOf(body).flatMap((slot) =>
    slot?.type.kind === "declared"
      ? {
        slot,
        held: slot.type.declaration,
        canEnd: isChoice || slot.isOptional || slot.isNullable,
      }
      : []
  );
}

/** Tarjan's strongly connected components, each after those that it leads to. */
function circlesOf(
  declarations: Declaration[],
  edgesOf: (from: Declaration) => Holding[],
): Set<Declaration>[] {
  const circles: Set<Declaration>[] = [];
  const open: Declaration[] = [];
  /** A declaration's place in `open`, or Infinity once its circle is closed. */
  const places = new Map<Declaration, number>();
  function earliestReached(declaration: Declaration): number {
    const known = places.get(declaration);
    if (known !== undefined) return known;
    const place = open.push(declaration) - 1;
    places.set(declaration, place);
    let earliest = place;
    for (const { held } of edgesOf(declaration)) {
      earliest = Math.min(earliest, earliestReached(held));
    }
    if (earliest < place) return earliest;
    const circle = new Set(open.splice(place));
    for (const member of circle) places.set(member, Infinity);
    circles.push(circle);
    return Infinity;
  }
  declarations.forEach(earliestReached);
  return circles;
}
